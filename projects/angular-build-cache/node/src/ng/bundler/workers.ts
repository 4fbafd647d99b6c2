import type * as Esbuild from 'esbuild';

type Bundler = Esbuild.PluginBuild['esbuild'];
type Result = Esbuild.BuildResult;
/** Gives `undefined` to leave the worker to the CLI. */
export type BundleWorker = (
  options: Esbuild.BuildOptions,
  esbuild: Bundler,
) => Promise<Result | undefined>;

/** Stops the CLI, before it has done anything, at the point where its options are known. */
class Asked extends Error {
  constructor(
    readonly options: Esbuild.BuildOptions,
    readonly esbuild: Bundler,
  ) {
    super();
  }
}

/**
 * The CLI bundles a web worker in a call that cannot wait for a store. So it is called twice: to
 * learn what it would ask of esbuild, and to be given the answer.
 */
export class Workers {
  private answer: ((options: Esbuild.BuildOptions, esbuild: Bundler) => Result) | undefined;

  /** What the plugin that compiles gets for esbuild. */
  standInFor(esbuild: Bundler): Bundler {
    const buildSync = (options: Esbuild.BuildOptions): Result =>
      this.answer?.(options, esbuild) ?? esbuild.buildSync(options);
    return Object.create(esbuild, { buildSync: { value: buildSync } }) as Bundler;
  }

  /** Gives the name that each call gives. The calls take effect in their order. */
  async bundle(calls: readonly (() => string)[], bundleWorker: BundleWorker): Promise<string[]> {
    const ask: Workers['answer'] = (...args) => {
      throw new Asked(...args);
    };
    const prepare = async (call: () => string): Promise<() => string> => {
      try {
        const name = this.answering(ask, call);
        return () => name;
      } catch (asked) {
        if (!(asked instanceof Asked)) throw asked;
        const result = await bundleWorker(asked.options, asked.esbuild);
        return () => this.answering(result && (() => result), call);
      }
    };
    return (await Promise.all(calls.map(prepare))).map((finish) => finish());
  }

  private answering(answer: Workers['answer'], call: () => string): string {
    this.answer = answer;
    try {
      return call();
    } finally {
      this.answer = undefined;
    }
  }
}
