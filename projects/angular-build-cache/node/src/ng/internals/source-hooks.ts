import type { AngularBuild, Exports } from './angular-build';
import type { CompileSass, SassJob, SassResult, Transformation, TranslationLoader } from './shapes';

// The hooks in front of what the CLI makes of single files.

type Transform = (...args: unknown[]) => Promise<Uint8Array>;

  /** Puts `around` in front of the linker and the optimizer, for the builds to come. */
export function wrapTransformations(
 build: AngularBuild,
    around: (job: Transformation, run: () => Promise<Uint8Array>) => Promise<Uint8Array>,
  onCreate: (options: Transformation['options']) => void,
  ): void {
    const places = [
      'tools/javascript-transformer/javascript-transformer',
      'tools/esbuild/javascript-transformer',
    ];
    type Class = new (...args: unknown[]) => Record<'transformFile' | 'transformData', Transform>;
    const Original = build.take<Class>('JavaScriptTransformer', ...places);
    const { transformFile, transformData } = Original.prototype as InstanceType<Class>;
    build.expect([transformFile, transformData].every(Boolean), 'JavaScriptTransformer');
    build.load(...places)['JavaScriptTransformer'] = class extends Original {
      constructor(...given: unknown[]) {
        const fromOwnCache = new WeakSet<object>();
        super(...given.map((it) => watchingHits(it, fromOwnCache)));
        const options = given[0] as Transformation['options'];
        const shared = { options, wasComputed: (result: object) => !fromOwnCache.has(result) };
        onCreate(options);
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
export function wrapSass(build: AngularBuild, around: (job: SassJob, compile: CompileSass) => Promise<SassResult>): void {
    const { SassCompiler, SassWorkerImplementation } = build.load('tools/sass/sass-service');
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
