import { exportsOf, type HostModules, reexporting } from './host-modules';
import { Outputs, type Target } from './outputs';

/** What `import()` is rewritten to call. */
const IMPORTER = 'ɵimportFrom';

/** Gives each module an object URL when it is first needed, after those of the modules it imports. */
export class Linker {
  private readonly id = crypto.getRandomValues(new Uint32Array(2)).join('');
  private readonly globalName = `angular-build-cache-${this.id}`;
  private readonly outputs: Outputs;
  private readonly hostUrls = new Map<string, string>();
  private readonly outputUrls = new Map<string, string>();
  /** Values for the modules made here, which can reach them through a global alone. */
  private readonly shared: object[] = [];
  private readonly cleanUps: (() => void)[] = [];
  private supportUrl: string | undefined;
  private disposed = false;

  constructor(
    outputs: Readonly<Record<string, string>>,
    private readonly host: HostModules,
  ) {
    this.outputs = new Outputs(outputs, new Set(Object.keys(host)));
  }

  import(path: string): Promise<unknown> {
    return this.run({ kind: 'output', path: this.outputs.find(path) });
  }

  dispose(): void {
    this.disposed = true;
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
    Reflect.deleteProperty(globalThis, this.globalName);
  }

  private async run(target: Target): Promise<unknown> {
    this.assertLive();
    await Promise.all(this.packagesBehind(target).map((specifier) => this.provide(specifier)));
    this.assertLive();
    const url = this.link(target);
    return import(/* @vite-ignore */ /* webpackIgnore: true */ url);
  }

  /** Throws for an import that leads nowhere, before anything is made. */
  private packagesBehind(start: Target): string[] {
    const packages = new Set<string>();
    const paths = new Set<string>();
    const add = (target: Target): unknown =>
      target.kind === 'host' ? packages.add(target.specifier) : paths.add(target.path);
    add(start);
    for (const path of paths) this.outputs.staticImportsOf(path).forEach(add);
    return [...packages];
  }

  private async provide(specifier: string): Promise<void> {
    if (this.hostUrls.has(specifier)) return;
    const exports = await exportsOf(this.host, specifier, this.id);
    if (this.disposed || this.hostUrls.has(specifier)) return;
    this.hostUrls.set(specifier, this.share(exports));
  }

  private link(start: Target): string {
    const unfinished = new Set<string>();
    const aliased = new Set<string>();
    const aliasOf = (path: string): string => `${this.globalName}/${path}`;
    const urlOf = (target: Target): string => {
      if (target.kind === 'host') return this.hostUrls.get(target.specifier)!;
      const { path } = target;
      if (this.outputUrls.has(path)) return this.outputUrls.get(path)!;
      // In a cycle, one module must name another that has no URL yet.
      if (unfinished.has(path)) {
        aliased.add(path);
        return aliasOf(path);
      }
      unfinished.add(path);
      const text = this.outputs.rewrite(path, urlOf, IMPORTER);
      // At the end, so that lines in stack traces are those of the output.
      const footer = `import { ${IMPORTER}, ngDevMode } from "${this.support()}";`;
      const url = this.objectUrl(`${text}\n;${footer}\n//# sourceURL=${encodeURI(path)}`);
      this.outputUrls.set(path, url);
      return url;
    };
    const url = urlOf(start);
    if (aliased.size > 0) {
      this.addImportMap([...aliased].map((path) => [aliasOf(path), this.outputUrls.get(path)!]));
    }
    return url;
  }

  private support(): string {
    return (this.supportUrl ??= this.share({
      [IMPORTER]: async (importer: string, specifier: unknown) =>
        this.run(this.outputs.resolve(String(specifier), importer)),
      // Compiled code reads this global, which a production build of the host does not define.
      ngDevMode: Reflect.get(globalThis, 'ngDevMode') ?? false,
    }));
  }

  /** The URL of a module that exports the properties of `values`. */
  private share(values: object): string {
    Reflect.set(globalThis, this.globalName, this.shared);
    const expression = `globalThis["${this.globalName}"][${this.shared.push(values) - 1}]`;
    return this.objectUrl(reexporting(expression, Object.keys(values)));
  }

  private objectUrl(source: string): string {
    const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
    this.cleanUps.push(() => URL.revokeObjectURL(url));
    return url;
  }

  private addImportMap(imports: [string, string][]): void {
    const script = document.createElement('script');
    script.type = 'importmap';
    script.textContent = JSON.stringify({ imports: Object.fromEntries(imports) });
    document.head.append(script);
    this.cleanUps.push(() => script.remove());
  }

  private assertLive(): void {
    if (!this.disposed) return;
    throw new Error('angular-build-cache: this build was disposed. Call loadBuild again.');
  }
}
