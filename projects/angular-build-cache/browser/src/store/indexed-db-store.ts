import { type BuildCacheFeature, ɵstoreFeature } from 'angular-build-cache';
import {
  assertOptions,
  assertPositive,
  assertString,
  messageOf,
  show,
  type Store,
} from 'angular-build-cache/internal';
import { Connection, type Usage } from './connection';

/** The options of {@link withIndexedDbStore}. */
export interface IndexedDbStoreOptions {
  /** The database, which nothing else may use. Default: `angular-build-cache`. */
  name?: string;
  /** Past this size in bytes, the least recently used records go. Default: 64 MiB. */
  maxBytes?: number;
}

const DEFAULT_NAME = 'angular-build-cache';
const DEFAULT_MAX_BYTES = 67_108_864;

/**
 * Keeps build records in IndexedDB, so that they survive a reload. Any number of tabs may share the
 * database. If it is missing, blocked or full, builds go on without it and warn on `events$`.
 */
export function withIndexedDbStore(options: IndexedDbStoreOptions = {}): BuildCacheFeature {
  assertOptions('withIndexedDbStore', options, ['name', 'maxBytes']);
  const { name = DEFAULT_NAME, maxBytes = DEFAULT_MAX_BYTES } = options;
  assertString('name', name);
  assertPositive('maxBytes', maxBytes, 'integer');
  return ɵstoreFeature('local store', () => new IndexedDbStore(name, maxBytes));
}

/**
 * Removes every record from the database of {@link withIndexedDbStore}, and rejects if it cannot.
 * Records in memory stay: call `clearAllCache` too, to have the next build compile everything.
 */
export async function clearIndexedDbStore(
  options: Pick<IndexedDbStoreOptions, 'name'> = {},
): Promise<void> {
  assertOptions('clearIndexedDbStore', options, ['name']);
  const { name = DEFAULT_NAME } = options;
  assertString('name', name);
  const store = new IndexedDbStore(name);
  try {
    await store.clear();
  } catch (cause) {
    const message = `angular-build-cache: could not clear ${store.name}: ${messageOf(cause)}.`;
    throw new Error(message, { cause });
  } finally {
    store.close();
  }
}

export class IndexedDbStore implements Store {
  readonly name: string;
  readonly isLocal = true;
  readonly writable = true;
  private readonly connection: Connection;

  constructor(
    database: string,
    private readonly maxBytes = DEFAULT_MAX_BYTES,
  ) {
    this.name = `the IndexedDB database ${show(database)}`;
    this.connection = new Connection(database);
  }

  async read(keys: readonly string[]): Promise<Map<string, Uint8Array>> {
    const values = await this.connection.transact(['packs'], 'readonly', (transaction) =>
      Promise.all(keys.map((key) => transaction.objectStore('packs').get(key))),
    );
    const found = new Map(
      keys.flatMap((key, index) => (values[index] ? [[key, values[index]] as const] : [])),
    );
    // Not awaited, and free to fail: a full database is still worth reading.
    if (found.size > 0) this.markUsed([...found.keys()]).catch(() => undefined);
    return found;
  }

  /** One transaction, so another tab sees the entries and the eviction together or not at all. */
  write(entries: ReadonlyMap<string, Uint8Array>): Promise<void> {
    return this.connection.transact(['packs', 'usage'], 'readwrite', async (transaction) => {
      const packs = transaction.objectStore('packs');
      const usage = transaction.objectStore('usage');
      const before = (await usage.getAll()).sort((a, b) => b.turn - a.turn);
      const turn = nextTurn(before);
      const written = [...entries].map(([key, { length }]) => ({ key, bytes: length, turn }));
      let total = 0;
      const all = [...written, ...before.filter(({ key }) => !entries.has(key))];
      await Promise.all(
        all.map(async (entry) => {
          const { key, bytes } = entry;
          const value = entries.get(key);
          // A value that could never fit must not push the others out.
          if (bytes > this.maxBytes || (total += bytes) > this.maxBytes) {
            await Promise.all([packs.delete(key), usage.delete(key)]);
          } else if (value) {
            await Promise.all([packs.put(value, key), usage.put(entry)]);
          }
        }),
      );
    });
  }

  clear(): Promise<void> {
    return this.connection.transact(['packs', 'usage'], 'readwrite', async (transaction) => {
      await Promise.all([
        transaction.objectStore('packs').clear(),
        transaction.objectStore('usage').clear(),
      ]);
    });
  }

  close(): void {
    this.connection.close();
  }

  private markUsed(keys: readonly string[]): Promise<void> {
    return this.connection.transact(['usage'], 'readwrite', async (transaction) => {
      const usage = transaction.objectStore('usage');
      const all = await usage.getAll();
      const turn = nextTurn(all);
      const used = all.filter(({ key }) => keys.includes(key));
      await Promise.all(used.map((entry) => usage.put({ ...entry, turn })));
    });
  }
}

const nextTurn = (all: readonly Usage[]): number =>
  all.reduce((latest, { turn }) => Math.max(latest, turn), 0) + 1;
