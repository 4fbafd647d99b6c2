/**
 * Somewhere that packs of records outlive the process. Keys are 32 hex digits; values are opaque.
 * A method may reject: the build then warns, with the error's message, and goes on without the
 * store. A method must not hang.
 */
export interface Store {
  /** Names the store in warnings, as in "the disk store at …". It must hold no secret. */
  readonly name: string;
  /** It is on this machine, so reading it is cheap. */
  readonly isLocal: boolean;
  readonly writable: boolean;
  /** The values of those keys that it has. */
  read(keys: readonly string[]): Promise<Map<string, Uint8Array>>;
  /** Replaces each value as a whole: no reader may see a part of one. */
  write(entries: ReadonlyMap<string, Uint8Array>): Promise<void>;
  /** Called once, after the last write. */
  close?(): void;
}
