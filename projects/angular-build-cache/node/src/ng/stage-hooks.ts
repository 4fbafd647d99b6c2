import { messageOf } from 'angular-build-cache/internal';
import type { BuildOptions } from 'esbuild';
import { bundleKind } from './bundler/bundle.kind';
import { withPluginsOn } from './bundler/observer';
import type { BuildTools, CachedBuild } from './cached-build';
import type { AngularBuild } from './internals/angular-build';
import {
  type BundleInterceptor,
  COMPILER_PLUGIN,
  fileConverterOf,
  isStyleBundle,
  watchPostcss,
  wrapBundles,
} from './internals/bundler-hooks';
import { wrapLibraryBundler } from './internals/library-hooks';
import {
  overlapWriting,
  thinLicenceInputs,
  wrapChunkOptimizer,
  wrapIndexPage,
  wrapInliner,
  wrapSizes,
} from './internals/output-hooks';
import {
  wrapSass,
  wrapSecondReading,
  wrapTransformations,
  wrapTranslationLoader,
} from './internals/source-hooks';
import { optimizeChunksThrough } from './stages/chunks.kind';
import { sassOfBundle } from './stages/compile-sass';
import { freeze } from './stages/frozen';
import { indexPageThrough } from './stages/index-page.kind';
import { inlineThrough } from './stages/inlining.kind';
import { versionsOf } from './stages/toolchain';
import { transformThrough } from './stages/transform.kind';
import { translationLoaderThrough } from './stages/translations.kind';

/** Gives the build that is running, if it is the only one. */
type Current = () => CachedBuild | undefined;

/** Puts the cache in front of each stage of one copy of `@angular/build`. */
export class StageHooks implements BuildTools {
  readonly require: NodeJS.Require;
  writeBeside: BuildTools['writeBeside'];
  /** By stage, why it runs as it always did. */
  readonly faults = new Map<string, string>();
  private isWatchingPostcss = false;
  private hasHookedLibraries = false;

  constructor(
    private readonly build: AngularBuild,
    private readonly current: Current,
  ) {
    this.require = build.require;
    for (const [stage, hook] of Object.entries(HOOKS))
      this.attempt(stage, () => hook(build, current));
    this.attempt('writing', () => (this.writeBeside = overlapWriting(build)));
  }

  readonly convert: BuildTools['convert'] = (file) =>
    (this.converter ??= fileConverterOf(this.build))(file);

  readonly watchPostcss = (): void => {
    if (!this.isWatchingPostcss)
      watchPostcss(this.build, (run) => this.current()?.bundles.sheets.notePostcss(run));
    this.isWatchingPostcss = true;
  };

  /** Apart from the other hooks, as it loads a bundler that an application has no use for. */
  hookLibraries(): void {
    if (this.hasHookedLibraries) return;
    this.hasHookedLibraries = true;
    const why = 'the library builder always bundles';
    this.attempt('bundle', () =>
      wrapLibraryBundler(
        this.build,
        (run) => this.current()?.stages.past(bundleKind, why, run) ?? run(),
      ),
    );
  }

  private converter: BuildTools['convert'] | undefined;

  private attempt(stage: string, hook: () => unknown): void {
    try {
      hook();
    } catch (error) {
      this.faults.set(stage, messageOf(error));
    }
  }
}

const HOOKS: Record<string, (build: AngularBuild, current: Current) => void> = {
  transform: (build, current) =>
    wrapTransformations(
      build,
      (job, run) => {
        const stages = current()?.stages;
        return stages ? transformThrough(stages, job, run) : run();
      },
      (transformer) => {
        const running = current();
        // The first is that of the browser's bundle.
        if (running) running.transformer ??= transformer;
      },
    ),

  sass: (build, current) =>
    wrapSass(build, (job, compile) => sassOfBundle(current(), job, compile)),

  bundle(build, current) {
    fileConverterOf(build);
    wrapBundles(build, (makeOptions) => {
      const running = current();
      // In a rebuild, the CLI takes files from a cache of its own, which may be older than they are.
      if (!running || running.job.isRebuild) return undefined;
      const options = makeOptions();
      if (isStyleBundle(options)) return running.bundles.forStyles(options);
      const compiles = options.plugins?.some(({ name }) => name === COMPILER_PLUGIN);
      return compiles ? forModules(options, running, current) : running.bundles.forScripts(options);
    });
  },

  configuration: (build, current) =>
    wrapSecondReading(build, (tsconfig) =>
      current()?.application.compilation?.readConfiguration(tsconfig),
    ),

  sizes: (build, current) => wrapSizes(build, (...args) => current()?.beginSizes(...args)),

  licences: thinLicenceInputs,

  translations: (build, current) =>
    wrapTranslationLoader(build, (create) => {
      const running = current();
      if (!running) return create();
      const version = versionsOf(['@angular/localize'], build.require);
      return translationLoaderThrough(running.stages, running.job.options, version, create);
    }),

  'index page': (build, current) =>
    wrapIndexPage(build, (job, run) => {
      const running = current();
      return running && !running.job.isRebuild
        ? indexPageThrough(running.stages, job, run)
        : run(job.readAsset);
    }),

  inlining(build, current) {
    const convert = fileConverterOf(build);
    wrapInliner(build, (job, run) => {
      const running = current();
      if (!running || running.job.options.watch) return run(job.locales);
      const version = versionsOf(
        ['@angular/localize'],
        build.require,
        running.application.name.project,
      );
      return inlineThrough(running.stages, job, run, { version, convert });
    });
  },

  chunks(build, current) {
    const convert = fileConverterOf(build);
    wrapChunkOptimizer(build, (bundle, maps, run) => {
      const running = current();
      if (!running || running.job.options.watch || bundle.errors) return run();
      const options = versionsOf(['rolldown', 'rollup'], build.require, String(maps));
      const input = { subject: running.application.name.project, bundle: freeze(bundle), options };
      return optimizeChunksThrough(running.stages, input, run, convert);
    });
  },
};

/** Also stands between esbuild and the plugin that compiles, in this build and in its rebuilds. */
function forModules(
  options: BuildOptions,
  first: CachedBuild,
  current: Current,
): BundleInterceptor {
  const { adapt, bundle } = first.bundles.forModules(options);
  const { application, job } = first;
  const { workers } = application;
  const withStandIns = (given: BuildOptions): BuildOptions =>
    withPluginsOn(given, (build, { name }) => {
      if (name !== COMPILER_PLUGIN) return build;
      const resolve: typeof build.resolve = (...args) => {
        const running = current();
        // Users' plugins hear of each question.
        const isShared = running?.application === application && !job.options.plugins;
        return isShared ? running.sideEffects.resolve(build, ...args) : build.resolve(...args);
      };
      return { ...build, resolve, esbuild: workers.standInFor(build.esbuild) };
    });
  return { adapt: (given) => adapt(withStandIns(given)), bundle };
}
