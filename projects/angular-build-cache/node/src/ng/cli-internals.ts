import type { EsbuildMessage, StyleRequest } from 'angular-build-cache/internal';
import type { CliTools } from 'angular-build-cache/ngtsc';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import type ts from 'typescript';
import { decode } from '../files/decode';
import type {
  AngularCompilation,
  CompilationRequest,
  CompileSass,
  CompilerOptions,
  Configuration,
  HostOptions,
  SassJob,
  SassResult,
  Transformation,
} from './cli-shapes';

// All that is private to `@angular/build` is touched in this file alone, and its shape is checked
// before use. Where a module has two paths, the first is the newer.

/** Those whose compilation was compared with this code. Any other may emit differently. */
const KNOWN_VERSIONS = /^(21\.[0-2]|22\.[0-3])\.\d+$/;
const FACTORY = 'tools/angular/compilation/factory';
const MILESTONES = {
  [FACTORY]: 'factory',
  'builders/application/execute-build': 'builder',
  // The CLI loads these only after the first build of `ng serve` or `--watch`.
  'utils/watcher': 'watcher',
  'tools/esbuild/watcher': 'watcher',
} as const;
/** Marks the factory, in case a process has two copies of this library. */
const REPLACED = Symbol.for('angular-build-cache.replaced');

type Exports = Record<string | symbol, unknown>;
type Transformer = ts.TransformerFactory<ts.SourceFile>;
type Transform = (...args: unknown[]) => Promise<Uint8Array>;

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

  /** Puts `around` in front of the linker and the optimizer, for the builds to come. */
  wrapTransformations(
    around: (job: Transformation, run: () => Promise<Uint8Array>) => Promise<Uint8Array>,
  ): void {
    const places = [
      'tools/javascript-transformer/javascript-transformer',
      'tools/esbuild/javascript-transformer',
    ];
    type Class = new (...args: unknown[]) => Record<'transformFile' | 'transformData', Transform>;
    const Original = this.take<Class>('JavaScriptTransformer', ...places);
    const { transformFile, transformData } = Original.prototype as InstanceType<Class>;
    this.expect([transformFile, transformData].every(Boolean), 'JavaScriptTransformer');
    this.load(...places)['JavaScriptTransformer'] = class extends Original {
      constructor(...given: unknown[]) {
        const fromOwnCache = new WeakSet<object>();
        super(...given.map((it) => watchingHits(it, fromOwnCache)));
        const options = given[0] as Transformation['options'];
        const shared = { options, wasComputed: (result: object) => !fromOwnCache.has(result) };
        this.transformFile = (path, ...how) =>
          around(transformationOf(shared, path as string, undefined, how), () =>
            transformFile.call(this, path, ...how),
          );
        this.transformData = (path, text, ...how) =>
          around(transformationOf(shared, path as string, text as string, how), () =>
            transformData.call(this, path, text, ...how),
          );
      }
    };
  }

  /** Puts `around` in front of Sass. */
  wrapSass(around: (job: SassJob, compile: CompileSass) => Promise<SassResult>): void {
    const { SassCompiler, SassWorkerImplementation } = this.load('tools/sass/sass-service');
    const service = (SassCompiler ?? SassWorkerImplementation) as
      { prototype: { compileStringAsync?: CompileSass; clearCache?(): void } } | undefined;
    const original = service?.prototype.compileStringAsync;
    this.expect(service && original, 'compileStringAsync');
    // From 22 on, it keeps the listings of folders from one sheet to the next, until a sheet changes.
    let listedSince: number | undefined;
    const { clearCache } = service.prototype;
    if (clearCache) {
      service.prototype.clearCache = function () {
        listedSince = undefined;
        clearCache.call(this);
      };
    }
    service.prototype.compileStringAsync = function (source, options) {
      const since = clearCache ? (listedSince ??= Date.now()) : Date.now();
      const isKnown =
        options.url instanceof URL &&
        typeof options.logger?.warn === 'function' &&
        options.importers?.length === 1 &&
        typeof options.importers[0].findFileUrl === 'function';
      const compile = original.bind(this);
      return isKnown ? around({ source, options, since }, compile) : compile(source, options);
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

  private take<T>(name: string, ...modules: string[]): T {
    const value = this.load(...modules)[name];
    this.expect(typeof value === 'function', name);
    return value as T;
  }

  private load(...modules: string[]): Exports {
    const path = modules.map((it) => join(this.directory, 'src', `${it}.js`)).find(existsSync);
    this.expect(path, modules[0]);
    return this.require(path) as Exports;
  }

  private expect(condition: unknown, what: string): asserts condition {
    if (!condition)
      throw new Error(`@angular/build ${this.version} has changed its shape (${what})`);
  }
}

/** Among the transformer's arguments, the CLI's cache is the one that has `get`. */
function watchingHits(argument: unknown, hits: WeakSet<object>): unknown {
  const cache = argument as { get?(key: string): Promise<object | undefined> } | undefined;
  const get = cache?.get?.bind(cache);
  if (!get) return argument;
  return Object.assign(cache!, {
    async get(key: string) {
      const value = await get(key);
      if (value) hits.add(value);
      return value;
    },
  });
}

/** From 22.2 on the arguments are an object, in which `sideEffects` is a function. */
function transformationOf(
  shared: Pick<Transformation, 'options' | 'wasComputed'>,
  path: string,
  text: string | undefined,
  [first, second, third]: unknown[],
): Transformation {
  const { skipLinker, sideEffects, instrumentForCoverage } =
    typeof first === 'object'
      ? (first as Exports)
      : { skipLinker: first, sideEffects: second, instrumentForCoverage: third };
  return {
    path,
    text,
    ...shared,
    skipLinker: !!skipLinker,
    instrumentsForCoverage: !!instrumentForCoverage,
    hasSideEffects: async () =>
      (typeof sideEffects === 'function' ? await sideEffects() : sideEffects) as
        boolean | undefined,
  };
}
