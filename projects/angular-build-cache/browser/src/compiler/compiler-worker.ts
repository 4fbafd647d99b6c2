import type { Backend, BackendTask } from 'angular-build-cache/internal';
import type { FromWorker, Manifest, ToWorker } from 'angular-build-cache/worker';
import { AssetError, type Assets, ASSETS_REMEDY, CONNECTION_REMEDY } from '../assets';
import { unlessAborted, within } from '../waiting';
import { scriptStall } from './script-stall';

type Reply = Extract<FromWorker, { id: number }>;

/** Without Web Locks, a call that takes this long is the only sign of a killed worker. */
const UNWATCHED_CALL_MILLISECONDS = 120_000;

/** A worker's error event does not say whether its script is missing or was cut off. */
const SCRIPT_REMEDY = `${CONNECTION_REMEDY} Is the file missing? ${ASSETS_REMEDY}`;

const crash = (how: string): Error =>
  new Error(
    `angular-build-cache: the compiler's worker ${how}. Build again: a new worker will be started.`,
  );

/** The page's end of one worker, from its start to its death. */
export class CompilerWorker {
  private readonly worker: Worker;
  private readonly life = new AbortController();
  private readonly calls = new Map<number, (reply: Reply) => void>();
  /** The script and the typings, which come side by side. */
  private readonly parts: Promise<void>[];
  private partsLoaded = 0;
  private lastCall = 0;
  private isWatched = false;
  private report: BackendTask['report'] | undefined;

  constructor(assets: Assets, { files, hashes }: Manifest) {
    const url = assets.urlOf(files.worker);
    const { signal } = this.life;
    const started = new AbortController();
    this.worker = new Worker(url, { name: 'angular-build-cache' });
    this.worker.onerror = (event) => {
      // Reported through the build, and so not as the page's own error.
      event.preventDefault();
      this.stop(
        started.signal.aborted
          ? crash(`crashed (${event.message})`)
          : new AssetError(url, event.message || 'the worker did not start', SCRIPT_REMEDY),
      );
    };
    this.worker.onmessageerror = () => this.stop(crash('sent a message that could not be read'));

    const script = new Promise<void>((resolve, reject) => {
      scriptStall(assets, files.worker, AbortSignal.any([signal, started.signal])).catch(reject);
      this.worker.onmessage = ({ data: message }: MessageEvent<FromWorker>) => {
        if (message.type === 'ready') resolve(this.watch(message.lock));
        else if (message.type === 'event') this.report?.(message.event);
        else this.calls.get(message.id)?.(message);
      };
    }).finally(() => started.abort());
    const typings = assets
      .read(files.typings, { signal }, (response) => response.arrayBuffer())
      .then((json) => this.send({ type: 'typings', hashes, json }, [json]));
    this.parts = [script, typings].map((part) =>
      part.then(
        () => {
          this.partsLoaded++;
          this.reportLoading();
        },
        (error: Error) => this.stop(error),
      ),
    );
  }

  get stopped(): boolean {
    return this.life.signal.aborted;
  }

  get failedToLoad(): boolean {
    return this.stopped && !this.isLoaded;
  }

  private get isLoaded(): boolean {
    return this.partsLoaded === this.parts.length;
  }

  async open({ project, files, signal, report }: BackendTask): Promise<Backend> {
    this.report = (event) => signal.aborted || report(event);
    if (!this.isLoaded) {
      this.reportLoading();
      // An abort leaves the worker loading, as the next build will want it.
      await unlessAborted(unlessAborted(Promise.all(this.parts), this.life.signal), signal);
    }
    this.send({ type: 'open', project, modules: files.modules });
    const abort = (): void => this.send({ type: 'abort' });
    signal.addEventListener('abort', abort);
    const remote =
      <Method extends keyof Backend>(method: Method) =>
      (argument?: unknown) =>
        this.call(method, argument) as ReturnType<Backend[Method]>;
    return {
      resolve: remote('resolve'),
      outline: remote('outline'),
      inspect: remote('inspect'),
      analyse: remote('analyse'),
      infer: remote('infer'),
      readLibraries: remote('readLibraries'),
      usage: remote('usage'),
      checkOptions: remote('checkOptions'),
      matches: remote('matches'),
      check: remote('check'),
      checkInOrder: remote('checkInOrder'),
      declarations: remote('declarations'),
      compileStyles: remote('compileStyles'),
      emit: remote('emit'),
      hotUpdates: remote('hotUpdates'),
      format1Hashes: remote('format1Hashes'),
      buildWhole: remote('buildWhole'),
      finish: () => {
        signal.removeEventListener('abort', abort);
        return remote('finish')();
      },
    };
  }

  /** Ends the worker. Whatever waits for it rejects with `reason`. */
  stop(reason: Error): void {
    this.life.abort(reason);
    this.worker.terminate();
  }

  private async call(method: keyof Backend, argument: unknown): Promise<unknown> {
    const id = ++this.lastCall;
    let reply = new Promise<Reply>((resolve) => this.calls.set(id, resolve));
    if (!this.isWatched) {
      const { message } = crash('no longer answers');
      reply = within(reply, UNWATCHED_CALL_MILLISECONDS, message);
      reply.catch((error: Error) => this.stop(error));
    }
    this.send({ type: 'call', id, method, argument });
    const message = await unlessAborted(reply, this.life.signal);
    this.calls.delete(id);
    if (message.type === 'answer') return message.value;
    throw Object.assign(new Error(message.message), { name: message.name });
  }

  /** The lock is granted when the worker is gone, however that came about. */
  private watch(lock: string | undefined): void {
    if (lock === undefined) return;
    this.isWatched = true;
    navigator.locks
      .request(lock, { signal: this.life.signal }, () => this.stop(crash('was stopped')))
      .catch(() => (this.isWatched = false));
  }

  private reportLoading(): void {
    const [done, total] = [this.partsLoaded, this.parts.length];
    if (!this.stopped) this.report?.({ type: 'progress', phase: 'load', done, total });
  }

  private send(message: ToWorker, transfer: Transferable[] = []): void {
    this.worker.postMessage(message, transfer);
  }
}
