import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from 'idb';
import { within } from '../waiting';

export interface Usage {
  readonly key: string;
  readonly bytes: number;
  /** Higher is more recently used. A counter, as clocks stand still and go back. */
  readonly turn: number;
}

interface Schema extends DBSchema {
  packs: { key: string; value: Uint8Array };
  /** Apart from the packs, so that neither a read nor an eviction has to load or rewrite them. */
  usage: { key: string; value: Usage };
}

type Tables = ('packs' | 'usage')[];

/** A request waits without end, and without an event, behind one that another tab blocks. */
const PATIENCE_MILLISECONDS = 4000;

/** A database that is opened when needed, gives way to other tabs, and never leaves a caller waiting. */
export class Connection {
  private database: Promise<IDBPDatabase<Schema>> | undefined;

  constructor(private readonly name: string) {}

  async transact<Mode extends 'readonly' | 'readwrite', T>(
    tables: Tables,
    mode: Mode,
    work: (transaction: IDBPTransaction<Schema, Tables, Mode>) => Promise<T>,
  ): Promise<T> {
    const run = async (): Promise<T> => {
      const database = await (this.database ??= this.open());
      // Relaxed: a record that is lost in a power cut is only compiled again.
      const transaction = database.transaction(tables, mode, { durability: 'relaxed' });
      const [result] = await Promise.all([work(transaction), transaction.done]);
      return result;
    };
    try {
      const silence = 'it did not answer, perhaps because another tab blocks it';
      return await within(run(), PATIENCE_MILLISECONDS, silence);
    } catch (error) {
      this.close();
      if ((error as Error | null)?.name !== 'QuotaExceededError') throw error;
      throw new Error('the storage quota is full; free some space or lower maxBytes', {
        cause: error,
      });
    }
  }

  /** Running transactions finish, and the next one opens the database again. */
  close(): void {
    this.database?.then((database) => database.close()).catch(() => undefined);
    this.database = undefined;
  }

  private async open(): Promise<IDBPDatabase<Schema>> {
    if (!globalThis.indexedDB) throw new Error('IndexedDB is not available here');
    return openDB<Schema>(this.name, 1, {
      upgrade(database) {
        database.createObjectStore('packs');
        database.createObjectStore('usage', { keyPath: 'key' });
      },
      blocking: () => this.close(),
      terminated: () => this.close(),
    });
  }
}
