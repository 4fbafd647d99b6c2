import { messageOf } from '../errors';

export interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: Uint8Array;
}

/** Sends a PUT if there is a body, else a GET. */
type Send = (url: URL, body?: Uint8Array) => Promise<Reply>;

const CONCURRENT_REQUESTS = 16;
const MAX_BODY_BYTES = 67_108_864;
/** The longest that requests may keep a build waiting. Time without a request earns it back. */
const PATIENCE_MILLISECONDS = 7000;

/** Requests that are bounded in number, size and time, and whose errors never hold the token. */
export class HttpClient {
  private waited = 0;
  private lastEnd = 0;

  constructor(private readonly token: string | undefined) {}

  /** Runs `work` on each item, some at once. The first failure stops the rest. */
  async each<T>(items: readonly T[], work: (item: T, send: Send) => Promise<void>): Promise<void> {
    const start = performance.now();
    this.waited = Math.max(0, this.waited - (start - this.lastEnd));
    const controller = new AbortController();
    const timer = setTimeout(
      () => controller.abort(new Error('it did not answer in time')),
      PATIENCE_MILLISECONDS - this.waited,
    );
    const send: Send = (url, body) => this.send(url, body, controller.signal);
    const rest = items.values();
    const takeTurns = async (): Promise<void> => {
      for (const item of rest) await work(item, send);
    };
    try {
      await Promise.all(Array.from({ length: CONCURRENT_REQUESTS }, takeTurns));
    } catch (error) {
      // Node's fetch says only "fetch failed", and gives the reason as the cause.
      const message = messageOf((error as Error).cause ?? error) || messageOf(error);
      throw new Error(this.token ? message.replaceAll(this.token, '…') : message);
    } finally {
      clearTimeout(timer);
      controller.abort();
      this.lastEnd = performance.now();
      this.waited += this.lastEnd - start;
    }
  }

  private async send(url: URL, body: Uint8Array | undefined, signal: AbortSignal): Promise<Reply> {
    // The Fetch standard drops the Authorization header on a redirect to another origin.
    const response = await fetch(url, {
      method: body ? 'PUT' : 'GET',
      headers: {
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...(body && { 'content-type': 'application/octet-stream' }),
      },
      // As a Blob, which can be sent again after a redirect.
      body: body && new Blob([body as Uint8Array<ArrayBuffer>]),
      // A key's value changes as builds add to it.
      cache: 'no-cache',
      signal,
    });
    const type = response.headers.get('content-type') ?? '';
    return { status: response.status, type, body: await readAtMost(response, MAX_BODY_BYTES) };
  }
}

async function readAtMost(response: Response, maxBytes: number): Promise<Uint8Array> {
  const reader = response.body?.getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
    size += part.value.length;
    if (size > maxBytes) throw new Error(`it sent more than ${maxBytes / 2 ** 20} MiB for one key`);
    chunks.push(part.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
