import type { EsbuildMessage, StyleRequest } from 'angular-build-cache/internal';
import type { CliTools } from 'angular-build-cache/ngtsc';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import type ts from 'typescript';
import { decode } from '../../files/decode';
import type {
  AngularCompilation,
  BuildJob,
  CompilationRequest,
  CompilerOptions,
  Configuration,
  Execution,
  HostOptions,
} from './shapes';

// All that is private to `@angular/build` is touched in this folder alone, and its shape is checked
// before use. Where a module has two paths, the first is the newer.

/** Those whose compilation was compared with this code. Any other may emit differently. */
const KNOWN_VERSIONS = /^(21\.[0-2]|22\.[0-3])\.\d+$/;
const FACTORY = 'tools/angular/compilation/factory';
const BUILDER = 'builders/application/execute-build';
const MILESTONES = {
  [FACTORY]: 'factory',
  [BUILDER]: 'builder',
  // The CLI loads these only after the first build of `ng serve` or `--watch`.
  'utils/watcher': 'watcher',
  'tools/esbuild/watcher': 'watcher',
} as const;
/** Marks the factory, in case a process has two copies of this library. */
const REPLACED = Symbol.for('angular-build-cache.replaced');

export type Exports = Record<string | symbol, unknown>;
type Transformer = ts.TransformerFactory<ts.SourceFile>;

/** Tells whether a module that was just loaded is one of a few in `@angular/build`. */
export function milestoneAt(
  filename: string,
): { name: (typeof MILESTONES)[keyof typeof MILESTONES]; directory: string } | undefined {
  const [, directory, module] = /^(.*)\/src\/(.*)\.js$/.exec(filename.replaceAll('\\', '/')) ?? [];
  if (!module || !Object.hasOwn(MILESTONES, module)) return undefined;
  const isCli = manifestIn(directory).name === '@angular/build';
  return isCli ? { name: MILESTONES[module as keyof typeof MILESTONES], directory } : undefined;
}

function manifestIn(directory: string): { name?: string; version?: string } {
  try {
    return JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8')) as object;
  } catch {
    return {};
  }
}

/** One installed copy of `@angular/build`. A method throws if that has changed its shape. */
export class AngularBuild {
  readonly version: string;
  readonly require: NodeJS.Require;

  constructor(readonly directory: string) {
    this.version = manifestIn(directory).version ?? '';
    this.require = createRequire(join(directory, 'package.json'));
  }

  assertKnownVersion(): void {
    if (KNOWN_VERSIONS.test(this.version)) return;
    throw new Error(`this release does not know @angular/build ${this.version}`);
  }

  /** The CLI looks its factory up at each call. */
  replaceCompilation(create: (request: CompilationRequest) => Promise<AngularCompilation>): void {
    const factory = this.load(FACTORY);
    if (factory[REPLACED]) return;
    type Factory = (...args: unknown[]) => Promise<AngularCompilation>;
    const original = this.take<Factory>('createAngularCompilation', FACTORY);
    factory['createAngularCompilation'] = (...args: unknown[]) =>
      create({
        isAheadOfTime: args[0] === false || args[0] === 'aot',
        hasServer: !args[1],
        createOwn: () => original(...args),
      });
    factory[REPLACED] = true;
  }

  /** Puts `around` in front of each build of an application, and of each rebuild. */
  wrapBuilds(around: (job: BuildJob) => Promise<Execution>): void {
    const builder = this.load(BUILDER);
    if (builder[REPLACED]) return;
    type Execute = (
      options: BuildJob['options'],
      context: BuildJob['context'],
      state?: object,
    ) => Promise<Execution>;
    this.replace<Execute>(
      'executeBuild',
      [BUILDER],
      (original) => (options, context, state) =>
        around({
          options,
          context,
          isRebuild: !!state,
          run: (given) => original(options, given, state),
        }),
    );
    builder[REPLACED] = true;
  }

  /** Loads Angular's compiler. */
  async readConfiguration(tsconfig: string, overrides: object | undefined): Promise<Configuration> {
    type Read = Configuration & { compilerOptions?: CompilerOptions; errors: unknown[] };
    type Reader = new () => { loadConfiguration?(path: string, overrides?: object): Promise<Read> };
    const Compilation = this.take<Reader>(
      'AotCompilation',
      'tools/angular/compilation/aot-compilation',
    );
    const read = await new Compilation().loadConfiguration?.(tsconfig, overrides);
    const options = overrides ? read?.compilerOptions : read?.options;
    this.expect(options && Array.isArray(read?.rootNames) && read.errors, 'loadConfiguration');
    if (read.errors.length > 0) throw new Error('the tsconfig has errors');
    const { rootNames, fallbackRootNames, tsConfigFiles, warnings } = read;
    return { options, rootNames, fallbackRootNames, tsConfigFiles, warnings };
  }

  /** Asks for styles as the CLI's compiler host does, which spares the bundler some blank ones. */
  styleBundler(hostOptions: HostOptions): (style: StyleRequest) => Promise<string> {
    interface Host {
      readResource?(path: string): Promise<string>;
      transformResource?(data: string, context: object): Promise<{ content: string } | null>;
    }
    const createHost = this.take<(...args: unknown[]) => Host>(
      'createAngularCompilerHost',
      'tools/angular/angular-host',
    );
    // All that it takes from TypeScript for this, which a build without a miss does not load.
    const typescript = {
      JSDocParsingMode: {},
      createModuleResolutionCache: () => undefined,
      createIncrementalCompilerHost: () => ({
        readFile: (path: string) => decode(readFileSync(path)),
        getCurrentDirectory: () => '',
        getCanonicalFileName: (path: string) => path,
      }),
    };
    const host = createHost(
      typescript,
      {},
      { transformStylesheet: hostOptions.transformStylesheet },
    );
    this.expect(host.readResource && host.transformResource, 'createAngularCompilerHost');
    return async ({ sheet, text = '', ...place }) => {
      const data = sheet ? await host.readResource!(sheet) : text;
      const context = { ...place, type: 'style', resourceFile: sheet ?? null };
      return (await host.transformResource!(data, context))?.content ?? data;
    };
  }

  /** Loads TypeScript. */
  compilerTools(): CliTools {
    const typescript = this.require('typescript') as typeof ts;
    const transformer = (name: string, file: string): ((...args: unknown[]) => Transformer) =>
      this.take(name, `tools/angular/transformers/${file}-transformer`);
    const bootstrap = transformer('replaceBootstrap', 'jit-bootstrap');
    const workers = transformer('createWorkerTransformer', 'web-worker');
    const lazyRoutes = transformer('lazyRoutesTransformer', 'lazy-routes');
    const convert = this.take<(...args: unknown[]) => EsbuildMessage>(
      'convertTypeScriptDiagnostic',
      'tools/angular/compilation/diagnostics',
      'tools/esbuild/angular/diagnostics',
    );
    const candidates = this.take<(...args: unknown[]) => Set<ts.Node>>(
      'collectHmrCandidates',
      'tools/angular/compilation/hmr-candidates',
    );
    return {
      transformers: ({ checker, bundleWorker, routes }) => [
        bootstrap(checker),
        workers(bundleWorker),
        ...(routes ? [lazyRoutes(routes.options, routes.host)] : []),
      ],
      transpiles: (options) =>
        !!(
          options['_useTypeScriptTranspilation'] ??
          (!options.isolatedModules || options.sourceMap || options.inlineSourceMap)
        ),
      print: (file, printer, host, options) =>
        options.inlineSourceMap
          ? this.printWithMap(file, printer, host, options)
          : printer.printFile(file),
      messageFor: (diagnostic) => convert(typescript, diagnostic),
      hotCandidates: (edited, compiler, before) => candidates(edited, { compiler }, before),
    };
  }

  private printWithMap(...args: Parameters<CliTools['print']>): string {
    const { code, map } = this.take<(...all: unknown[]) => { code: string; map: string }>(
      'printSourceFileWithMap',
      'tools/angular/compilation/typescript-printer',
    )(...args);
    // The bundler ignores `file`, and the CLI's absolute path there would keep other checkouts from using the record.
    const portable = { ...(JSON.parse(map) as object), file: basename(args[0].fileName) };
    const encoded = Buffer.from(JSON.stringify(portable)).toString('base64');
    return `${code}\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,${encoded}`;
  }

  /** The CLI's modules look each other's exports up at each call. */
  replace<T>(name: string, modules: readonly string[], wrap: (original: T) => T): void {
    this.load(...modules)[name] = wrap(this.take<T>(name, ...modules));
  }

  has(module: string): boolean {
    return existsSync(join(this.directory, 'src', `${module}.js`));
  }

  take<T>(name: string, ...modules: string[]): T {
    const value = this.load(...modules)[name];
    this.expect(typeof value === 'function', name);
    return value as T;
  }

  load(...modules: string[]): Exports {
    const module = modules.find((it) => this.has(it));
    this.expect(module, modules[0]);
    return this.require(join(this.directory, 'src', `${module}.js`)) as Exports;
  }

  expect(condition: unknown, what: string): asserts condition {
    if (!condition)
      throw new Error(`@angular/build ${this.version} has changed its shape (${what})`);
  }
}
