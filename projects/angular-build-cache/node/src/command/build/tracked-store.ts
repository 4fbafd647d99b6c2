import type { Keyring, Store } from 'angular-build-cache/internal';
import { hashOf } from '../../store/codec';
import type { DiskStore } from '../../store/disk-store';

/** Keys, each with the hash of its value. */
export type Holdings = [key: string, hash: string][];

/** A view of the cache folder that knows which values were found there or put there. */
export class TrackedStore implements Store {
  readonly name: string;
  readonly isLocal = true;
  readonly writable = true;
  readonly keyring: Keyring | undefined;
  private readonly hashes = new Map<string, string>();

  constructor(private readonly store: DiskStore) {
    this.name = store.name;
    this.keyring = store.keyring;
  }

  async read(keys: readonly string[]): Promise<Map<string, Uint8Array>> {
    const found = await this.store.read(keys);
    this.note(found);
    return found;
  }

  write(entries: ReadonlyMap<string, Uint8Array>): Promise<void> {
    // Before the write, so that one which fails leaves holdings that the folder does not have.
    this.note(entries);
    return this.store.write(entries);
  }

  holdings(): Holdings {
    return [...this.hashes];
  }

  /** Reads the values, which also keeps them from being evicted as unused. */
  async has(holdings: Holdings): Promise<boolean> {
    const found = await this.store.read(holdings.map(([key]) => key));
    return holdings.every(([key, hash]) => {
      const bytes = found.get(key);
      return bytes !== undefined && hashOf(bytes) === hash;
    });
  }

  private note(entries: ReadonlyMap<string, Uint8Array>): void {
    for (const [key, bytes] of entries) this.hashes.set(key, hashOf(bytes));
  }
}
