import type { StyleRequest } from 'angular-build-cache/internal';
import type { NgPackagr } from './ng-packagr';
import type {
  BundledStyle,
  CompileArguments,
  CompilerHost,
  EntryPointNode,
  Flattened,
  Flattening,
  GraphNode,
  OutputCache,
  PackageNode,
  PackagerOptions,
  StyleSettings,
  StylesheetProcessor,
} from './packager-shapes';
import type { Exports } from './private-package';
import type { CompilerOptions } from './shapes';

// The hooks in front of what ng-packagr does for each entry point.

type Compile = (...args: CompileArguments) => Promise<void>;
type StyleBundler = Pick<StylesheetProcessor, 'bundleFile' | 'bundleInline'>;

/** What ng-packagr's compilation is made of. */
interface Compiler {
  readonly compile: Compile;
  createHost(...args: unknown[]): CompilerHost;
  isInProgress(node: GraphNode): boolean;
  isPackage(node: GraphNode): boolean;
  printWarnings(text: string): void;
  /** By the files that it has parsed, those that the cache put there. */
  readonly standIns: WeakMap<object, Set<string>>;
  /** The entry points whose outputs are not those of its last program. */
  readonly overtaken: WeakSet<object>;
}

/** Puts `around` in front of the compilation of each entry point. */
export function wrapCompilations(
  packager: NgPackagr,
  around: (options: PackagerOptions, open: () => EntryPointJob) => Promise<void> | undefined,
): void {
  const createHost = packager.take<Compiler['createHost']>(
    'cacheCompilerHost',
    'ts/cache-compiler-host',
  );
  const nodes = 'ng-package/nodes';
  const isPackage = packager.take<Compiler['isPackage']>('isPackage', nodes);
  const inProgress = packager.take<() => Compiler['isPackage']>('isEntryPointInProgress', nodes);
  const print = packager.take<(text: string) => void>('msg', 'utils/log');
  packager.replace<Compile>('compileSourceFiles', ['ngc/compile-source-files'], (compile) => {
    packager.expect(compile.length === 6 && createHost.length === 6, 'compileSourceFiles');
    // Some releases print the errors in the place of the warnings, which leaves an empty line.
    const printsWarnings = /formatDiagnostics\)?\(otherDiagnostics\)/.test(String(compile));
    const compiler: Compiler = {
      ...{ compile, createHost, isPackage, isInProgress: inProgress() },
      printWarnings: (text) => print(printsWarnings ? text : ''),
      standIns: new WeakMap(),
      overtaken: new WeakSet(),
    };
    return (...args) =>
      around(args[3], () => new EntryPointJob(packager, compiler, args)) ?? compile(...args);
  });
}

/** One compilation of one entry point. */
export class EntryPointJob {
  readonly options: CompilerOptions;
  readonly rootNames: readonly string[];
  readonly packageName: string;
  readonly outputs: OutputCache;
  readonly styleSettings: StyleSettings;
  private readonly node: EntryPointNode;
  private readonly language: string;
  private readonly styles: StyleBundler;

  constructor(
    packager: NgPackagr,
    private readonly compiler: Compiler,
    private readonly args: CompileArguments,
  ) {
    const [graph, tsConfig, , , extraOptions, processor] = args;
    this.node = graph.find(compiler.isInProgress) as EntryPointNode;
    const { data } = graph.find(compiler.isPackage) as PackageNode;
    const { outputCache, sourcesFileCache } = this.node.cache;
    packager.expect(outputCache instanceof Map && sourcesFileCache, 'EntryPointNode');
    packager.expect(processor.options && data.inlineStyleLanguage, 'StylesheetProcessor');
    this.options = { ...tsConfig.options, ...extraOptions };
    this.rootNames = tsConfig.rootNames;
    this.packageName = data.primary.moduleId;
    this.outputs = outputCache;
    this.styleSettings = processor.options;
    this.language = data.inlineStyleLanguage;
    this.styles = bundlingOnce(processor);
  }

  /** Prints nothing, and rejects for an error: it is not yet known who will compile. */
  async bundleStyles(requests: readonly StyleRequest[]): Promise<string[]> {
    const { bundleFile, bundleInline } = this.styles;
    const quietly = async (bundling: Promise<BundledStyle>): Promise<BundledStyle> => {
      const bundled = await bundling;
      if (bundled.errors?.length) throw new Error('one of its styles has errors');
      return { ...bundled, warnings: [] };
    };
    const host = this.hostWith({
      bundleFile: (path) => quietly(bundleFile(path)),
      bundleInline: (...style) => quietly(bundleInline(...style)),
    });
    const all = requests.map((it) => cssFrom(host, it));
    // None may outlast a failed compilation, after which Sass is shut down.
    await Promise.allSettled(all);
    return Promise.all(all);
  }

  /** Has all the effects of a compilation: its messages, its outputs, and the files to watch. */
  async takeOver(compiled: {
    readonly outputs: Iterable<[path: string, text: string]>;
    readonly styles: readonly StyleRequest[];
    readonly templates: ReadonlyMap<string, readonly string[]>;
    readonly warnings: readonly string[];
  }): Promise<void> {
    const { outputs, styles, templates, warnings } = compiled;
    const host = this.hostWith(this.styles);
    if (this.args[3].watch) await this.watch(host, templates, styles);
    // Angular reads a sheet once, however many components have it.
    const distinct = new Map(styles.map((it) => [it.sheet ?? it, it]));
    for (const style of distinct.values()) await cssFrom(host, style);
    if (warnings.length > 0) this.compiler.printWarnings(warnings.join(''));
    for (const [path, text] of outputs) host.writeFile(path, text, false, undefined, [{}]);
    this.compiler.overtaken.add(this.node);
  }

  /** Has the next compilation of ng-packagr's own emit all of the entry point. */
  forgetOutputs(): void {
    this.outputs.clear();
    this.compiler.overtaken.add(this.node);
  }

  /** Has ng-packagr compile by itself, with the styles that are bundled already. */
  compileOwn(): Promise<void> {
    const { compile, standIns, overtaken } = this.compiler;
    const { cache } = this.node;
    for (const path of standIns.get(cache.sourcesFileCache) ?? [])
      cache.sourcesFileCache.delete(path);
    standIns.delete(cache.sourcesFileCache);
    // It would skip what its last program has emitted, though the cache has replaced that since.
    if (overtaken.delete(this.node)) {
      const Diagnostics = cache.angularDiagnosticCache.constructor as new () => object;
      cache.oldNgtscProgram = cache.oldBuilder = undefined;
      cache.angularDiagnosticCache = new Diagnostics();
      cache.declarationDiagnosticCache &&= new Diagnostics();
    }
    const [graph, tsConfig, resolutions, options, extra, processor] = this.args;
    const styles = Object.assign(Object.create(processor) as StylesheetProcessor, this.styles);
    return compile(graph, tsConfig, resolutions, options, extra, styles);
  }

  /** The host puts each file that it is asked for into the graph, and the watcher follows that. */
  private async watch(
    host: CompilerHost,
    templates: ReadonlyMap<string, readonly string[]>,
    styles: readonly StyleRequest[],
  ): Promise<void> {
    const { sourcesFileCache } = this.node.cache;
    const standIns = this.compiler.standIns.get(sourcesFileCache) ?? new Set();
    this.compiler.standIns.set(sourcesFileCache, standIns);
    const bundledTypings = new Set(Object.values(this.options['paths'] ?? {}).flat());
    for (const [module, own] of templates) {
      host.readFile(module);
      // It builds the users of an entry point again unless it has parsed the same typings before.
      if (bundledTypings.has(module)) {
        host.getSourceFile(module, this.options['target']);
        standIns.add(module);
      }
      for (const path of own) await host.readResource(host.resourceNameToFileName(path, module));
    }
    for (const { sheet, containingFile } of styles)
      if (sheet) host.resourceNameToFileName(sheet, containingFile);
  }

  private hostWith(styles: StyleBundler): CompilerHost {
    const [graph, , resolutions] = this.args;
    const { node, options, language } = this;
    return this.compiler.createHost(graph, node, options, resolutions, styles, language);
  }
}

async function cssFrom(host: CompilerHost, style: StyleRequest): Promise<string> {
  const { sheet, text = '', containingFile } = style;
  if (sheet) return host.readResource(sheet);
  const context = { containingFile, type: 'style', resourceFile: null };
  return (await host.transformResource(text, context))?.content ?? text;
}

function bundlingOnce(processor: StyleBundler): StyleBundler {
  const known = new Map<string, Promise<BundledStyle>>();
  const once = (key: string[], bundle: () => Promise<BundledStyle>): Promise<BundledStyle> => {
    const name = JSON.stringify(key);
    if (!known.has(name)) known.set(name, bundle());
    return known.get(name)!;
  };
  return {
    bundleFile: (path) => once([path], () => processor.bundleFile(path)),
    bundleInline: (...style) => once(style, () => processor.bundleInline(...style)),
  };
}

/** Puts `around` in front of Rollup, or from 22 on Rolldown. `run` also tells whether that warned. */
export function wrapFlattening(
  packager: NgPackagr,
  around: (
    job: Flattening,
    run: () => Promise<{ flattened: Flattened; hasWarned: boolean }>,
  ) => Promise<Flattened> | undefined,
): void {
  type Flatten = (job: Flattening) => Promise<Flattened>;
  const bundler = packager.has('flatten/rolldown') ? 'rolldown' : 'rollup';
  const log = packager.load('utils/log');
  const warn = packager.take<(text: string) => void>('warn', 'utils/log');
  let warnings = 0;
  packager.replace<Flatten>(`${bundler}BundleFile`, [`flatten/${bundler}`], (original) => (job) => {
    const run = async (): Promise<{ flattened: Flattened; hasWarned: boolean }> => {
      const before = warnings;
      return { flattened: await original(job), hasWarned: warnings > before };
    };
    return around(job, run) ?? original(job);
  });
  // Its modules take the function from either.
  for (const holder of [log, (log['default'] ?? {}) as Exports])
    holder['warn'] = (text: string) => (warnings++, warn(text));
}
