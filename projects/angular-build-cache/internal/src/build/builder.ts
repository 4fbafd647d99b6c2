import type { BuildEvent, BuildOptions, BuildResult, SourceModule } from '../api';
import { assertOptions, show } from '../errors';
import { DEFAULT_LIMITS, type InputLimits } from '../limits';
import type { Platform } from './platform';
import type { Cache } from '../engine/memory';
import { type PackStore, packStoresOf } from '../store/pack-store';
import type { Store } from '../store/store';
import { type BuildMode, BuildRunner } from './build-runner';
import { InputReader } from './input-reader';

/** What stands behind `ModuleCompilerService.build`: it takes calls, and runs them in turn. */
export class Builder {
  /** For engines beside the builds' own. These must save before the builder is closed. */
  readonly stores: readonly PackStore[];
  private readonly inputs: InputReader;
  private readonly runner: BuildRunner;
  private readonly closing = new AbortController();
  private closed: Promise<void> | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly platform: Platform,
    cache: Cache,
    stores: readonly Store[],
    given: Partial<InputLimits>,
  ) {
    const limits = {
      maxModules: given.maxModules ?? DEFAULT_LIMITS.maxModules,
      maxModuleBytes: given.maxModuleBytes ?? DEFAULT_LIMITS.maxModuleBytes,
    };
    this.inputs = new InputReader(platform.root, limits, platform.includePaths);
    this.stores = packStoresOf(stores, platform.codec);
    this.runner = new BuildRunner(platform, cache, this.stores, limits);
  }

  async build(
    modules: readonly SourceModule[],
    options: BuildOptions,
    report: (event: BuildEvent) => void,
    mode: BuildMode = {},
  ): Promise<BuildResult> {
    assertOptions('build', options, ['tsconfig', 'signal']);
    if (options.signal && typeof options.signal.throwIfAborted !== 'function') {
      throw new TypeError(
        `angular-build-cache: signal must be an AbortSignal, but is ${show(options.signal)}.`,
      );
    }
    const input = this.inputs.read(modules, options.tsconfig);
    const causes = [this.closing.signal, ...(options.signal ? [options.signal] : [])];
    for (const cause of causes) cause.throwIfAborted();

    const controller = new AbortController();
    const abort = (event: Event): void => controller.abort((event.target as AbortSignal).reason);
    for (const cause of causes) cause.addEventListener('abort', abort);
    const { signal } = controller;
    const run = this.queue.then(() => this.runner.run({ ...mode, input, signal, report }));
    this.queue = run.catch(() => undefined);
    try {
      // The caller hears of an abort at once; the next build still waits for this one to stop.
      return await new Promise((resolve, reject) => {
        signal.addEventListener('abort', () => reject(signal.reason as Error));
        run.then(resolve, reject);
      });
    } finally {
      for (const cause of causes) cause.removeEventListener('abort', abort);
    }
  }

  /** Resolves when the builds so far have ended and their records are in the stores. */
  async flush(): Promise<void> {
    await this.queue;
    await Promise.all(this.stores.map((store) => store.flush()));
  }

  /** Aborts running builds, and resolves when pending writes are done. */
  close(): Promise<void> {
    this.closing.abort(new Error('angular-build-cache: the compiler service was destroyed.'));
    return (this.closed ??= this.queue.then(async () => {
      this.platform.close?.();
      await Promise.all(this.stores.map((store) => store.close()));
    }));
  }
}
