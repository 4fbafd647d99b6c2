import { messageOf } from '../errors';
import { type Bases, BatchFailure, type BatchOutcome, type Store } from './store';

/** Reports to one build, and so also tells that build from others. */
export type Warn = (message: string) => void;

type Action = 'read' | 'write';

/** How long a store that is down is left alone, so that a dead server delays one build, not each. */
const REST_MILLISECONDS = 30_000;

/** A store whose failures end here: each kind as one warning a build. */
export class FallibleStore {
  /** A rest also lasts to the end of the build that it began in. */
  private readonly rests: Partial<Record<Action, { until: number; warn: Warn }>> = {};
  private readonly warnedOf = new WeakMap<Warn, Set<string>>();

  constructor(private readonly store: Store) {}

  /** @param purpose - A write begins with a read. */
  read(keys: readonly string[], purpose: Action, warn: Warn): Promise<BatchOutcome> {
    return this.attempt('read', purpose, keys, warn, () => this.store.read(keys));
  }

  write(
    entries: ReadonlyMap<string, Uint8Array>,
    warn: Warn,
    bases?: Bases,
  ): Promise<BatchOutcome> {
    return this.attempt('write', 'write', [...entries.keys()], warn, async () => {
      await this.store.write(entries, bases);
      return new Map();
    });
  }

  /** For a failure that shows only in what was read or is to be written. */
  giveUp(action: Action, error: unknown, warn: Warn): void {
    this.rest(action, warn);
    this.warnOnce(action, `could not ${action} ${this.store.name}: ${messageOf(error)}`, warn);
  }

  warnOnce(topic: Action | 'contents', message: string, warn: Warn): void {
    const topics = this.warnedOf.get(warn) ?? new Set();
    if (!topics.has(topic)) warn(message);
    this.warnedOf.set(warn, topics.add(topic));
  }

  private async attempt(
    action: Action,
    purpose: Action,
    keys: readonly string[],
    warn: Warn,
    work: () => Promise<Map<string, Uint8Array>>,
  ): Promise<BatchOutcome> {
    const nothing = { found: new Map(), failedKeys: new Set(keys), isStoreDown: true };
    const rest = this.rests[purpose];
    if (rest && (rest.warn === warn || Date.now() < rest.until)) return nothing;
    try {
      return { found: await work(), failedKeys: new Set(), isStoreDown: false };
    } catch (error) {
      const outcome = error instanceof BatchFailure ? error.outcome : nothing;
      if (outcome.isStoreDown) this.rest(purpose, warn);
      this.warnOnce(action, `could not ${purpose} ${this.store.name}: ${messageOf(error)}`, warn);
      return outcome;
    }
  }

  /** A store that refuses writes may still be read, but not the other way round. */
  private rest(action: Action, warn: Warn): void {
    this.rests[action] = this.rests.write = { until: Date.now() + REST_MILLISECONDS, warn };
  }
}

export function oncePerMessage(warn: Warn): Warn {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) warn(message);
    said.add(message);
  };
}
