import { messageOf } from '../errors';
import { BatchFailure } from '../store/store';
import type { Network } from './network';
import { RequestBudget, type Timing, TIMING } from './request-budget';
import { withRetries } from './retries';

export interface ClientSettings {
  readonly token?: string;
  readonly network?: Network;
  readonly timing?: Timing;
}

/** A PUT if it has a body, else a GET. */
export interface HttpRequest {
  readonly url: URL;
  readonly body?: Uint8Array;
  readonly headers?: Record<string, string>;
}

export interface Reply {
  readonly response: Response;
  readonly body: Uint8Array;
}

/** `check` sees the head of the answer, and throws if the rest is not worth reading. */
export type Send = (request: HttpRequest, check: (head: Response) => void) => Promise<Reply>;

const MAX_BODY_BYTES = 67_108_864;

/** Requests that are bounded in number, size and time, and whose errors never hold the token. */
export class HttpClient {
  private readonly timing: Timing;
  private readonly budget: RequestBudget;

  constructor(
    private readonly settings: ClientSettings,
    private readonly concurrency: number,
  ) {
    this.timing = settings.timing ?? TIMING;
    this.budget = new RequestBudget(this.timing);
  }

  /** Transfers the value of each key, some at once. Rejects with a `BatchFailure` if any fails. */
  async each(
    keys: readonly string[],
    transfer: (key: string, send: Send) => Promise<Uint8Array | undefined>,
  ): Promise<Map<string, Uint8Array>> {
    const { budget } = this;
    const found = new Map<string, Uint8Array>();
    const failedKeys = new Set(keys);
    const rest = keys.values();
    let firstError: unknown;

    const takeTurns = async (signal: AbortSignal): Promise<void> => {
      const retries = { budget, firstPause: this.timing.pause, signal };
      const send: Send = (request, check) => withRetries(() => this.send(request, check), retries);
      for (const key of rest) {
        const successesBefore = budget.successes;
        try {
          const value = await transfer(key, send);
          if (value) found.set(key, value);
          failedKeys.delete(key);
          budget.recordSuccess();
        } catch (error) {
          firstError ??= error;
          if (signal.aborted) return;
          budget.recordFailure(error as Error, successesBefore);
        }
      }
    };
    const givenUpFor = await budget.duringBatch(this.concurrency, takeTurns);
    if (failedKeys.size === 0) return found;

    const isStoreDown = givenUpFor !== undefined;
    if (isStoreDown) this.settings.network?.disconnect();
    const message = this.describe(givenUpFor ?? firstError);
    throw new BatchFailure(message, { found, failedKeys, isStoreDown });
  }

  private send(...[{ url, body, headers }, check]: Parameters<Send>): Promise<Reply> {
    const { token, network = globalThis } = this.settings;
    return this.budget.duringRequest(body?.length ?? 0, async (signal) => {
      // The Fetch standard drops the Authorization header on a redirect to another origin.
      const response = await network.fetch(url, {
        method: body ? 'PUT' : 'GET',
        headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
        // As a Blob, which can be sent again after a redirect.
        body: body && new Blob([body as Uint8Array<ArrayBuffer>]),
        // A key's value changes as builds add to it.
        cache: 'no-cache',
        signal,
      });
      this.budget.hasAnswered = true;
      check(response);
      return { response, body: await this.readBody(response) };
    });
  }

  private async readBody(response: Response): Promise<Uint8Array> {
    const reader = response.body?.getReader();
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    for (;;) {
      this.budget.recordProgress();
      const chunk = (await reader?.read())?.value;
      if (!chunk) return new Uint8Array(await new Blob(chunks).arrayBuffer());
      size += chunk.length;
      if (size > MAX_BODY_BYTES) {
        throw new Error(`it sent more than ${MAX_BODY_BYTES / 2 ** 20} MiB for one key`);
      }
      chunks.push(chunk);
    }
  }

  private describe(error: unknown): string {
    // Node's fetch says only "fetch failed", and gives the reason as the cause, or as the cause's.
    let message = messageOf(error);
    for (let { cause } = error as Error; cause; { cause } = cause as Error) {
      message = messageOf(cause) || message;
    }
    const { token } = this.settings;
    return token ? message.replaceAll(token, '…') : message;
  }
}
