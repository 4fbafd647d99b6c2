import type {
  BuildOptions,
  OnLoadArgs,
  OnLoadResult,
  OnStartResult,
  Plugin,
  PluginBuild,
} from 'esbuild';
import { COMPILER_PLUGIN } from '../internals/bundler-hooks';
import { entryPointsOf } from './bundle-inputs';
import { filterForEntries } from './gate';
import type { LikelyCode } from './likely-code';
import { withPluginsOn } from './observer';

const NAMESPACE = 'angular-build-cache-head-start';
const EMPTY: OnLoadResult = { contents: '', loader: 'js' };

type Loading = Promise<OnLoadResult | null | undefined>;
type Load = (args: OnLoadArgs) => Loading | Awaited<Loading>;

export interface Foreseen {
  /** The names by which the project imports from packages. */
  readonly packages: readonly string[];
  readonly codeOf: LikelyCode;
}

/**
 * Lets esbuild work while the modules are compiled. It gets a first run of its own, over the packages
 * and the code that the modules had last, which ends in an error before anything is linked and whose
 * result is dropped. What stays is that the packages are transformed, and that all is parsed: esbuild
 * reuses a syntax tree if the text is the same. So the second run is the one that the CLI would have
 * made, with the same messages.
 */
export class HeadStart {
  /** Set during the first run. */
  private first: Foreseen | undefined;
  private compiling: Promise<OnStartResult | null | void> | undefined;
  private hasCompiled = false;
  private mayRunTwice = false;

  constructor(private readonly foreseen: Promise<Foreseen>) {}

  /** Gives the result of the run that counts. */
  async before<Result>(run: () => Promise<Result>): Promise<Result> {
    this.mayRunTwice = true;
    const result = await run();
    if (!this.first) return result;
    this.first = undefined;
    return run();
  }

  /** `onRun` is called as each run starts. */
  attachTo(given: BuildOptions, onRun: () => void): BuildOptions {
    const options = withPluginsOn(given, (build, { name }) =>
      this.standInFor(build, name === COMPILER_PLUGIN),
    );
    const own: Plugin = {
      name: NAMESPACE,
      setup: (build) => {
        build.onStart(onRun);
        build.onResolve({ filter: filterForEntries(given) }, ({ kind }) =>
          this.first && kind === 'entry-point'
            ? { path: 'guess', namespace: NAMESPACE }
            : undefined,
        );
        build.onLoad({ filter: /./, namespace: NAMESPACE }, () => ({
          contents: [...entryPointsOf(given), ...this.first!.packages, './\0']
            .map((name) => `import ${JSON.stringify(name)};`)
            .join(''),
          resolveDir: given.absWorkingDir,
        }));
      },
    };
    return { ...options, plugins: [own, ...options.plugins!] };
  }

  private standInFor(build: PluginBuild, isCompiler: boolean): PluginBuild {
    return {
      ...build,
      onStart: (callback) => build.onStart(isCompiler ? () => this.start(callback) : callback),
      onEnd: (callback) => build.onEnd((result) => (this.first ? undefined : callback(result))),
      onLoad: (filter, callback) => {
        const takesModules = filter.filter.test('module.ts');
        build.onLoad(
          filter,
          !isCompiler
            ? callback
            : takesModules
              ? this.heldBack(callback, build)
              : this.once(callback),
        );
      },
    };
  }

  private async start(
    callback: Parameters<PluginBuild['onStart']>[0],
  ): Promise<OnStartResult | null | void> {
    if (!this.mayRunTwice) return callback();
    if (this.compiling) return this.compiling;
    this.compiling = Promise.resolve(callback()).finally(() => (this.hasCompiled = true));
    const ended = this.compiling.then(
      () => undefined,
      () => undefined,
    );
    this.first = await Promise.race([ended, this.foreseen]);
    return this.first ? undefined : this.compiling;
  }

  /** For the callback that gives compiled modules, and knows only afterwards which files are any. */
  private heldBack(callback: Load, build: PluginBuild): Load {
    return async (args) => {
      if (!this.first) return callback(args);
      const likely = this.hasCompiled ? undefined : await this.first.codeOf(args.path, build);
      return likely ?? (/\.[cm]?js$/.test(args.path) ? undefined : EMPTY);
    };
  }

  /** The first run ends with the compilation. What it has begun to load by then serves the second. */
  private once(callback: Load): Load {
    const loads = new Map<string, Loading>();
    return (args) => {
      const key = `${args.namespace}:${args.path}`;
      if (!this.first) return loads.get(key) ?? callback(args);
      if (this.hasCompiled) return EMPTY;
      if (!loads.has(key)) loads.set(key, Promise.resolve(callback(args)));
      return Promise.race([loads.get(key)!, this.compiling!.then(() => EMPTY)]);
    };
  }
}
