/** All in milliseconds. */
export interface Timing {
  /** Requests are cut off when none of them has got a byte for this long, */
  readonly silence: number;
  /** or for this long, if no value has got through since the last were cut off. */
  readonly repeatedSilence: number;
  /** The most that silence, failed attempts and pauses may cost with no value getting through. */
  readonly lost: number;
  /** The most that even a link which keeps delivering may take. Time without requests earns it back. */
  readonly total: number;
  /** The first pause before a request is tried again. */
  readonly pause: number;
  /** How often the above are looked at. */
  readonly tick: number;
}

export const TIMING: Timing = {
  silence: 5000,
  repeatedSilence: 1500,
  lost: 8000,
  total: 90_000,
  pause: 100,
  tick: 250,
};

/** `fetch` does not tell how an upload is getting on, so each is given the time of a slow link. */
const UPLOAD_BYTES_PER_MILLISECOND = 64;
/** So many values that fail, while none gets through, are the server's fault and not their own. */
const MAX_FAILURES_IN_A_ROW = 3;
/** After so long without requests, how the server last did says nothing. */
const FORGET_MILLISECONDS = 30_000;

export class Silence extends Error {
  constructor() {
    super('it did not answer in time');
  }
}

/**
 * Decides how long a server is waited for. It watches all requests together, because on a slow link
 * one waits while the others are served.
 */
export class RequestBudget {
  /** How many values have got through. */
  successes = 0;
  /** Whether the server has given any answer, be it an error. */
  hasAnswered = false;
  private quiet = 0;
  private lost = 0;
  private waited = 0;
  private failuresInARow = 0;
  private wasSilent = false;
  private lastTick = 0;
  private ticker: ReturnType<typeof setInterval> | undefined;
  private readonly lanes = new Set<AbortController>();
  /** Each with the size of its upload. */
  private readonly requests = new Map<AbortController, number>();

  constructor(private readonly timing: Timing) {}

  /**
   * Runs `work` so many times at once. If the server is given up, their signals are aborted, and this
   * resolves to the reason.
   */
  async duringBatch(
    count: number,
    work: (signal: AbortSignal) => Promise<void>,
  ): Promise<Error | undefined> {
    if (this.lanes.size === 0) this.startClock();
    // A signal for each, as Node warns of one that has many listeners.
    const lanes = Array.from({ length: count }, () => new AbortController());
    for (const lane of lanes) this.lanes.add(lane);
    try {
      await Promise.all(lanes.map(({ signal }) => work(signal)));
      return lanes[0].signal.reason as Error | undefined;
    } finally {
      for (const lane of lanes) this.lanes.delete(lane);
      if (this.lanes.size === 0) this.stopClock();
      if (lanes[0].signal.aborted) this.forget();
    }
  }

  /** Runs one attempt at a request. Its signal is aborted when the server has been silent too long. */
  async duringRequest<T>(upload: number, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    // A pause is lost time, but it is not the server that was silent.
    if (this.requests.size === 0) this.writeOffQuiet();
    const request = new AbortController();
    this.requests.set(request, upload);
    try {
      return await work(request.signal);
    } catch (error) {
      this.writeOffQuiet();
      throw request.signal.reason ?? error;
    } finally {
      this.requests.delete(request);
      // Frees the connection of a reply that was not read to its end.
      request.abort();
    }
  }

  /** Leaves time for the attempt that follows. */
  canAfford(pause: number): boolean {
    return this.lost + this.quiet + pause <= this.timing.lost - this.timing.repeatedSilence;
  }

  recordProgress(): void {
    this.countTime();
    this.quiet = 0;
  }

  recordSuccess(): void {
    this.successes++;
    this.lost = this.failuresInARow = 0;
    this.wasSilent = false;
  }

  /** @param successesBefore - As they were when the value was first asked for. */
  recordFailure(reason: Error, successesBefore: number): void {
    if (this.successes > successesBefore) return;
    if (++this.failuresInARow >= MAX_FAILURES_IN_A_ROW) this.giveUp(reason);
  }

  private startClock(): void {
    const idle = performance.now() - this.lastTick;
    this.lastTick += idle;
    this.waited = Math.max(0, this.waited - idle);
    if (idle > FORGET_MILLISECONDS) this.forget();
    this.ticker = setInterval(() => this.tick(), this.timing.tick);
  }

  private stopClock(): void {
    clearInterval(this.ticker);
    this.countTime();
  }

  private countTime(): void {
    const now = performance.now();
    // A tick is late when this thread was blocked, and then no answer could have been heard.
    const elapsed = Math.min(now - this.lastTick, 2 * this.timing.tick);
    this.lastTick = now;
    this.quiet += elapsed;
    this.waited += elapsed;
  }

  private tick(): void {
    this.countTime();
    const { silence, repeatedSilence, lost, total } = this.timing;
    const uploading = [...this.requests.values()].reduce((sum, bytes) => sum + bytes, 0);
    const unexplained = this.quiet - uploading / UPLOAD_BYTES_PER_MILLISECOND;
    if (this.waited >= total) {
      this.giveUp(new Error(`it is too slow: it kept the build waiting for ${total / 1000} s`));
    } else if (this.lost + unexplained >= lost) {
      this.giveUp(new Silence());
    } else if (
      this.requests.size > 0 &&
      unexplained >= (this.wasSilent ? repeatedSilence : silence)
    ) {
      this.wasSilent = true;
      // Only a server that has answered before may be stuck on these values alone.
      if (this.hasAnswered) this.cutOff(new Silence());
      else this.giveUp(new Silence());
    }
  }

  private giveUp(reason: Error): void {
    for (const lane of this.lanes) lane.abort(reason);
    this.cutOff(reason);
  }

  private cutOff(reason: Error): void {
    for (const request of this.requests.keys()) request.abort(reason);
  }

  private writeOffQuiet(): void {
    this.lost += this.quiet;
    this.quiet = 0;
  }

  private forget(): void {
    this.quiet = this.lost = this.waited = this.failuresInARow = 0;
    this.hasAnswered = this.wasSilent = false;
  }
}
