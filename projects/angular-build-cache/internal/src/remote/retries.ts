import { type RequestBudget, Silence } from './request-budget';

const MAX_ATTEMPTS = 5;

/** What a status means for the person who set the store up. */
const HINTS: Record<number, string> = {
  400: 'it may need a token',
  401: 'it refused the token, or needs one',
  403: 'it does not allow this with the token given, if any',
  405: 'it does not accept this method; nginx needs dav_methods PUT',
  409: 'it must let a key be written again',
  413: 'the body is too large for it; in nginx, raise client_max_body_size',
};

/** Node's codes for a connection that broke. Others, as for a bad certificate, would come again. */
const BROKEN_CONNECTION =
  /^(ECONN(RESET|ABORTED)|EPIPE|ETIMEDOUT|EAI_AGAIN|UND_ERR_(SOCKET|DESTROYED|\w+_TIMEOUT|RES_CONTENT_LENGTH_MISMATCH))$/;

/** An answer with the status of an error. */
export class Refusal extends Error {
  readonly status: number;
  /** What `Retry-After` asks for, in milliseconds. */
  readonly pause: number;

  constructor({ status, headers, redirected }: Response) {
    const hint = status in HINTS ? ` (${HINTS[status]})` : '';
    super(`it answered ${status}${redirected ? ' after a redirect' : ''}${hint}`);
    this.status = status;
    const after = headers.get('retry-after') ?? '';
    const pause = /^[\d.]+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now();
    this.pause = pause > 0 ? pause : 0;
  }
}

/** Repeats an attempt, after growing pauses, while its failure may pass and there is time. */
export async function withRetries<T>(
  attempt: () => Promise<T>,
  {
    budget,
    firstPause,
    signal,
  }: { budget: RequestBudget; firstPause: number; signal: AbortSignal },
): Promise<T> {
  let wasSilent = false;
  let successes = budget.successes;
  for (let count = 1; ; count++) {
    signal.throwIfAborted();
    try {
      return await attempt();
    } catch (error) {
      // Under a rate limit, a request that has lost its turn to others is no nearer to failing.
      const isLimited = error instanceof Refusal && error.status === 429;
      if (isLimited && budget.successes > successes) count = 1;
      successes = budget.successes;
      if (signal.aborted || count === MAX_ATTEMPTS) throw error;
      if (error instanceof Silence && !wasSilent) {
        // Once, and at once: a new connection helps at the first try or not at all.
        wasSilent = true;
        continue;
      }
      // Partly random, so that requests which failed together do not come back together.
      const backOff = firstPause * 2 ** (count - 1) * (1 + Math.random() / 2);
      const pause = backOff + (error instanceof Refusal ? error.pause : 0);
      if (!mayPass(error, budget) || !budget.canAfford(pause)) throw error;
      await sleep(pause, signal);
    }
  }
}

function mayPass(error: unknown, { hasAnswered }: RequestBudget): boolean {
  if (error instanceof Refusal) return [408, 429].includes(error.status) || error.status >= 500;
  const { name, cause } = error as Error & { cause?: { code?: string } };
  // Fetch reports every fault of the network as a TypeError, and a browser does not say which.
  if (name !== 'TypeError') return false;
  if (!cause) return true;
  // A server that was there a moment ago may be restarting.
  return cause.code === 'ECONNREFUSED' ? hasAnswered : BROKEN_CONNECTION.test(cause.code ?? '');
}

function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, milliseconds);
    signal.addEventListener('abort', wake);
  });
}
