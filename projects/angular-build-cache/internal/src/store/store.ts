import type { Keyring } from '../signing/keyring';

/**
 * Somewhere that packs of records outlive the process. Keys are 32 hex digits; values are opaque.
 * A method may reject: the build then warns, with the error's message, and goes on without the
 * store, or without some keys after a {@link BatchFailure}. A method must not hang.
 */
export interface Store {
  /** Names the store in warnings, as in "the disk store at …". It must contain no secret. */
  readonly name: string;
  /** It is on this machine, so reading it is cheap. */
  readonly isLocal: boolean;
  readonly writable: boolean;
  /** The keys that it was set up with. They apply to all the stores of a build. */
  readonly keyring?: Keyring;
  /** The values of those keys that it has. */
  read(keys: readonly string[]): Promise<Map<string, Uint8Array>>;
  /**
   * Replaces each value as a whole: no reader may see a part of one.
   *
   * @param bases - A store that can tell leaves a key alone if it no longer has that value.
   */
  write(entries: ReadonlyMap<string, Uint8Array>, bases?: Bases): Promise<void>;
  /** Hears which records a build has used. It must not throw. */
  noteUse?(use: RecordUse): void;
  /** Called once, after the last write. */
  close?(): void;
}

/** For each key, the value from `read` that a new one was made of, or `undefined` if it had none. */
export type Bases = ReadonlyMap<string, Uint8Array | undefined>;

/** How many records were not computed, by where they were found. */
export interface Hits {
  local: number;
  remote: number;
}

export interface RecordUse {
  /** The ids of records, and the keys of values that were used as a whole. */
  readonly names: Iterable<string>;
  readonly hits?: Hits;
}

/** What became of a read or a write, key by key. */
export interface BatchOutcome {
  /** The values that were read. */
  readonly found: ReadonlyMap<string, Uint8Array>;
  readonly failedKeys: ReadonlySet<string>;
  /** Other keys would fail too. */
  readonly isStoreDown: boolean;
}

/** A read or a write that failed for some of its keys, and is done for the others. */
export class BatchFailure extends Error {
  constructor(
    message: string,
    readonly outcome: BatchOutcome,
  ) {
    super(message);
  }
}
