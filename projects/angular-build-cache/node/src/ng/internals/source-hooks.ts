import type { AngularBuild } from './angular-build';
import { BegunTransforms } from './begun-transforms';
import { OptimizerThreads } from './optimizer-threads';
import type { Exports, PrivatePackage } from './private-package';
import type {
  CompileSass,
  Configuration,
  SassJob,
  SassResult,
  Transformation,
  TranslationLoader,
} from './shapes';

// The hooks in front of what the CLI makes of single files.

type Transform = (...args: unknown[]) => Promise<Uint8Array>;

/** The CLI's linker and optimizer, for one bundle. */
export interface Transformer {
  readonly options: Transformation['options'];
  /** Begins with a module. The result counts only if the CLI then asks for the very same. */
  begin(path: string, text: string, hasSideEffects: boolean): Promise<unknown>;
}

/** Puts `around` in front of the linker and the optimizer, for the builds to come. */
export function wrapTransformations(
  build: AngularBuild,
  around: (job: Transformation, run: () => Promise<Uint8Array>) => Promise<Uint8Array>,
  onCreate: (transformer: Transformer) => void,
): void {
  const places = [
    'tools/javascript-transformer/javascript-transformer',
    'tools/esbuild/javascript-transformer',
  ];
  type Class = new (
    ...args: unknown[]
  ) => Record<'transformFile' | 'transformData', Transform> & { close(): Promise<void> };
  const Original = build.take<Class>('JavaScriptTransformer', ...places);
  const { transformFile, transformData, close } = Original.prototype as InstanceType<Class>;
  build.expect([transformFile, transformData, close].every(Boolean), 'JavaScriptTransformer');
  const usesBabel = build.has('tools/babel/plugins/pure-toplevel-functions');
  build.load(...places)['JavaScriptTransformer'] = class extends Original {
    constructor(...given: unknown[]) {
      const own = new OwnCache();
      super(...given.map((it) => own.watch(it)));
      const options = given[0] as Transformation['options'];
      const begun = new BegunTransforms(transformData.bind(this));
      const threads = new OptimizerThreads(async () => {
        if (usesBabel && options.advancedOptimizations) await this.close();
      });
      onCreate({ options, begin: (...module) => threads.use(() => begun.begin(...module)) });
      const through = (
        path: unknown,
        text: unknown,
        how: unknown[],
        anew: () => Promise<Uint8Array>,
      ): Promise<Uint8Array> => {
        const run = async (): Promise<Uint8Array> => (await begun.take(job)) ?? threads.use(anew);
        const shared = { options, compute: () => own.past(run) };
        const job = transformationOf(shared, path as string, text as string | undefined, how);
        return around(job, run);
      };
      this.transformFile = (path, ...how) =>
        through(path, undefined, how, () => transformFile.call(this, path, ...how));
      this.transformData = (path, text, ...how) =>
        through(path, text, how, () => transformData.call(this, path, text, ...how));
    }
  };
}

/** Puts `around` in front of Sass. */
export function wrapSass(
  build: PrivatePackage,
  around: (job: SassJob, compile: CompileSass) => Promise<SassResult>,
): void {
  const { SassCompiler, SassWorkerImplementation } = build.load(build.styleModules.sass);
  const service = (SassCompiler ?? SassWorkerImplementation) as
    { prototype: { compileStringAsync?: CompileSass; clearCache?(): void } } | undefined;
  const original = service?.prototype.compileStringAsync;
  build.expect(service && original, 'compileStringAsync');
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

/** Has `around` give the loader of translation files, from the function that makes the CLI's own. */
export function wrapTranslationLoader(
  build: AngularBuild,
  around: (create: () => Promise<TranslationLoader>) => Promise<TranslationLoader>,
): void {
  build.replace<() => Promise<TranslationLoader>>(
    'createTranslationLoader',
    ['utils/load-translations'],
    (original) => () => around(original),
  );
}

/**
 * Until 22.2, a bundle that takes its modules from another reads the tsconfig for itself, and loads
 * the compiler to do so. `known` gives the configuration if the cache has it.
 */
export function wrapSecondReading(
  build: AngularBuild,
  known: (tsconfig: string) => Promise<Configuration> | undefined,
): void {
  type Read = (tsconfig: string, ...rest: unknown[]) => Promise<object>;
  const module = 'tools/angular/compilation/noop-compilation';
  if (!build.has(module)) return;
  const { prototype } = build.take<{ prototype: { loadConfiguration?: Read } }>(
    'NoopCompilation',
    module,
  );
  const original = prototype.loadConfiguration;
  build.expect(original, 'loadConfiguration');
  prototype.loadConfiguration = async function (tsconfig, ...rest) {
    const configuration =
      rest.length > 0 ? undefined : await known(tsconfig)?.catch(() => undefined);
    return configuration
      ? { ...configuration, errors: [] }
      : original.call(this, tsconfig, ...rest);
  };
}

/** The cache that the CLI gives its transformer. */
class OwnCache {
  private readonly keys = new WeakMap<object, string>();
  private readonly hidden = new Set<string>();

  /** Among the transformer's arguments, it is the one that has `get`. */
  watch(argument: unknown): unknown {
    const cache = argument as { get?(key: string): Promise<object | undefined> } | undefined;
    const original = cache?.get?.bind(cache);
    if (!original) return argument;
    const get = async (key: string): Promise<object | undefined> => {
      const value = this.hidden.has(key) ? undefined : await original(key);
      if (value) this.keys.set(value, key);
      return value;
    };
    return Object.assign(cache!, { get });
  }

  /** Only a hit shows which key a file has, so that takes a second run. */
  async past(run: () => Promise<Uint8Array>): Promise<Uint8Array> {
    const result = await run();
    const key = this.keys.get(result);
    if (key === undefined) return result;
    this.hidden.add(key);
    return run();
  }
}

/** From 22.2 on the arguments are an object, in which `sideEffects` is a function. */
function transformationOf(
  shared: Pick<Transformation, 'options' | 'compute'>,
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
