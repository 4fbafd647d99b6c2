import { type BirpcReturn, createBirpc } from 'birpc';
import { realpathSync } from 'node:fs';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Configuration } from './internals/shapes';
import type { CliSide, Compiled, CompileJob, CompilerSide, ThreadData } from './protocol';

/** Longer than any store takes to write or to give up. */
const MAX_EXIT_MILLISECONDS = 600_000;
/** A compiler makes much short-lived garbage, which a larger young generation collects less often. */
const YOUNG_GENERATION_MEGABYTES = 192;

/** One that was started before the CLI asked for a compilation. */
let spare: CompilerThread | undefined;

/** Starts a thread for the next compilation, as it takes a while to load. */
export function startThreadAhead(directory: string, command?: readonly string[]): void {
  spare ??= new CompilerThread(directory, command);
}

export function takeThread(directory: string): CompilerThread {
  const started = spare;
  spare = undefined;
  if (started && realpathSync(started.directory) === realpathSync(directory)) return started;
  void started?.close();
  return new CompilerThread(directory);
}

/** The thread that plans and compiles, as the CLI's thread sees it. */
export class CompilerThread {
  private readonly worker: Worker;
  private readonly channel = new MessageChannel();
  private readonly closed = new Int32Array(new SharedArrayBuffer(4));
  private readonly remote: BirpcReturn<CompilerSide, CliSide>;
  private closing: Promise<void> | undefined;
  private calls = 0;
  private readonly cli = {} as CliSide;

  constructor(
    readonly directory: string,
    command?: readonly string[],
  ) {
    const { port1, port2 } = this.channel;
    const workerData: ThreadData = { directory, command, port: port2, closed: this.closed };
    this.worker = new Worker(new URL('./ng-thread.mjs', import.meta.url), {
      workerData,
      transferList: [port2],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MEGABYTES },
    });
    this.remote = createBirpc<CompilerSide, CliSide>(this.cli, {
      post: (message) => port1.postMessage(message),
      on: (listener) => void port1.on('message', listener),
      timeout: -1,
    });
    this.worker.on('error', (error) => this.remote.$close(error));
    this.worker.on('exit', () => {
      this.remote.$close(new Error('the thread of the compiler ended'));
      process.off('exit', this.finishNow);
    });
    process.on('exit', this.finishNow);
    this.worker.unref();
    port1.unref();
  }

  /** Comes before the first job. */
  connect(cli: CliSide): void {
    Object.assign(this.cli, cli);
  }

  compile(job: CompileJob): Promise<Compiled> {
    return this.keepingAlive(() => this.remote.compile(job));
  }

  readConfiguration(tsconfig: string): Promise<Configuration> {
    return this.keepingAlive(() => this.remote.readConfiguration(tsconfig));
  }

  mend(job: CompileJob): Promise<void> {
    return this.keepingAlive(() => this.remote.mend(job));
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
