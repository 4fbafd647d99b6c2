import type { BuildEvent, BuildOptions, BuildResult, SourceModule } from '../api';
import { assertOptions, show } from '../errors';
import type { Platform } from '../platform';
import { MemoBook } from '../store/memo-book';
import type { Cache } from '../store/memory';
import { type PackStore, packStoresOf } from '../store/pack-store';
import type { Store } from '../store/store';
import { BuildRunner } from './build-runner';
import { DEFAULT_LIMITS, type InputLimits, InputReader } from './project';

/** What stands behind `ModuleCompilerService.build`: it takes calls, and runs them in turn. */
export class Builder {
  private readonly inputs: InputReader;
  private readonly stores: PackStore[];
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
    const run = this.queue.then(() => this.runner.run(input, signal, report));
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

  /** The caller saves it, before it closes this builder. */
  openMemoBook(warn: (message: string) => void): MemoBook {
    return new MemoBook(this.stores, this.platform.codec.hash, warn);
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
