import { type BirpcReturn, createBirpc } from 'birpc';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { CliSide, Compiled, CompileJob, CompilerSide, ThreadData } from './protocol';
import type { StageCache, StageInput } from './stages/stage';

/** Longer than any store takes to write or to give up. */
const MAX_EXIT_MILLISECONDS = 600_000;
/** A compiler makes much short-lived garbage, which a larger young generation collects less often. */
const YOUNG_GENERATION_MEGABYTES = 96;

/** The thread that plans and compiles, as the CLI's thread sees it. */
export class CompilerThread implements StageCache {
  private readonly worker: Worker;
  private readonly channel = new MessageChannel();
  private readonly closed = new Int32Array(new SharedArrayBuffer(4));
  private readonly remote: BirpcReturn<CompilerSide, CliSide>;
  private closing: Promise<void> | undefined;
  private calls = 0;
  private readonly lookups = new Map<number, Parameters<StageCache['find']>[2]>();
  private lastLookup = 0;

  constructor(setting: Pick<ThreadData, 'directory' | 'hasServer'>, cli: Omit<CliSide, 'stateOf'>) {
    const { port1, port2 } = this.channel;
    const workerData: ThreadData = { ...setting, port: port2, closed: this.closed };
    this.worker = new Worker(new URL('./ng-thread.mjs', import.meta.url), {
      workerData,
      transferList: [port2],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MEGABYTES },
    });
    const stateOf: CliSide['stateOf'] = (lookup, name) => this.lookups.get(lookup)!(name);
    this.remote = createBirpc<CompilerSide, CliSide>(
      { ...cli, stateOf },
      {
        post: (message) => port1.postMessage(message),
        on: (listener) => void port1.on('message', listener),
        timeout: -1,
      },
    );
    this.worker.on('error', (error) => this.remote.$close(error));
    this.worker.on('exit', () => {
      this.remote.$close(new Error('the thread of the compiler ended'));
      process.off('exit', this.finishNow);
    });
    process.on('exit', this.finishNow);
    this.worker.unref();
    port1.unref();
  }

  compile(job: CompileJob): Promise<Compiled> {
    return this.keepingAlive(() => this.remote.compile(job));
  }

  mend(job: CompileJob): Promise<void> {
    return this.keepingAlive(() => this.remote.mend(job));
  }

  async find<Output>(
    ...[stage, input, stateOf]: Parameters<StageCache['find']>
  ): Promise<Output | undefined> {
    const lookup = ++this.lastLookup;
    this.lookups.set(lookup, stateOf);
    const found = await this.keepingAlive(() => this.remote.find(stage, input, lookup)).catch(
      () => undefined,
    );
    this.lookups.delete(lookup);
    return found as Output | undefined;
  }

  store(stage: string, input: StageInput, output: unknown): void {
    this.remote.store(stage, input, output).catch(() => undefined);
  }

  warmUp(): void {
    this.remote.warmUp().catch(() => undefined);
  }

  /** Resolves when its records are in the stores. */
  close(): Promise<void> {
    return (this.closing ??= this.keepingAlive(() => this.remote.close())
      .catch(() => undefined)
      .then(async () => void (await this.worker.terminate())));
  }

  /** An idle thread must not keep the process from ending, as the CLI does not always close it. */
  private async keepingAlive<T>(call: () => Promise<T>): Promise<T> {
    if (this.calls++ === 0) this.worker.ref();
    try {
      return await call();
    } finally {
      if (--this.calls === 0) this.worker.unref();
    }
  }

  /** Nx, for one, calls `process.exit` as soon as a build is done, which would lose its records. */
  private readonly finishNow = (): void => {
    // A build that is cut short may be waiting for this thread.
    if (this.remote.$closed || (this.calls > 0 && !this.closing)) return;
    if (!this.closing) this.remote.close().catch(() => undefined);
    Atomics.wait(this.closed, 0, 0, MAX_EXIT_MILLISECONDS);
    const { port1 } = this.channel;
    for (let next; (next = receiveMessageOnPort(port1));) port1.emit('message', next.message);
  };
}
