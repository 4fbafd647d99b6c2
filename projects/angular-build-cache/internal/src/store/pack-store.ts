import type { GenericSchema } from 'valibot';
import { messageOf } from '../errors';
import type { Codec } from '../platform';
import { seal, unseal } from './envelope';
import { mergeRecords } from './history';
import { type Pack, packSchema } from './record-schema';
import type { BuildRecord } from './records';
import type { Store } from './store';

export type PackContents = Map<string, readonly BuildRecord[]>;

/** The subjects of a build that share a pack, and how many others the pack may keep. */
export interface PackUpdate {
  readonly contents: PackContents;
  readonly maxOthers: number;
}

/** Updates whose write has not begun, and where the last of them wants a failure reported. */
interface Waiting {
  readonly updates: Map<string, PackUpdate>;
  readonly warn: (message: string) => void;
}

/** How long a store that failed is left alone, so that a dead server delays one build, not each. */
const REST_MILLISECONDS = 30_000;

/** A rest also lasts to the end of the build that it began in, which is known by its `warn`. */
interface Rest {
  readonly until: number;
  readonly warn: (message: string) => void;
}

/** Reads and writes packs of records in a store. A store's failure ends here, as one warning. */
export class PackStore {
  /** The packs that this store is known to have in full. */
  readonly upToDate = new Set<string>();
  private readonly schema = packSchema();
  private writes = Promise.resolve();
  private waiting: Waiting | undefined;
  private readonly rests: { read?: Rest; write?: Rest } = {};

  constructor(
    private readonly store: Store,
    private readonly codec: Codec,
  ) {}

  get isLocal(): boolean {
    return this.store.isLocal;
  }

  get writable(): boolean {
    return this.store.writable;
  }

  /** Has an entry for each key: a pack that is absent or unusable is empty. */
  async read(keys: string[], warn: (message: string) => void): Promise<Map<string, PackContents>> {
    const packs = new Map(keys.map((key): [string, PackContents] => [key, new Map()]));
    const damaged = await this.attempt('read', warn, () => this.readInto(packs));
    if (damaged) warn(`${this.store.name} holds damaged or foreign data, which was ignored.`);
    return packs;
  }

  /** The usable values of an earlier format, which are read but never written. */
  async readFormer<T>(
    keys: string[],
    schema: GenericSchema<unknown, T>,
    warn: (message: string) => void,
  ): Promise<T[]> {
    const found = (await this.attempt('read', warn, () => this.store.read(keys))) ?? [];
    const values = [...found].map(([key, bytes]) => unseal(this.codec, key, bytes, schema));
    return (await Promise.all(values)).filter((value) => value !== undefined);
  }

  /** Merges records into their packs, in the background and after earlier updates. */
  update(updates: ReadonlyMap<string, PackUpdate>, warn: (message: string) => void): void {
    // Builds can come faster than a store takes them, so those that wait become one write.
    if (!this.waiting) this.writes = this.writes.then(() => this.writeWaiting());
    const all = this.waiting?.updates ?? new Map<string, PackUpdate>();
    for (const [key, { contents, maxOthers }] of updates) {
      const earlier = all.get(key)?.contents ?? [];
      all.set(key, { contents: new Map([...earlier, ...contents]), maxOthers });
      this.upToDate.delete(key);
    }
    this.waiting = { updates: all, warn };
  }

  /** Resolves when the updates so far are written. */
  flush(): Promise<void> {
    return this.writes;
  }

  async close(): Promise<void> {
    await this.flush();
    this.store.close?.();
  }

  private writeWaiting(): Promise<void> {
    const { updates, warn } = this.waiting!;
    this.waiting = undefined;
    return this.attempt('write', warn, async () => {
      // Read again now, to keep what other builds have written since this one began.
      const packs = new Map([...updates.keys()].map((key) => [key, new Map() as PackContents]));
      await this.readInto(packs);
      const entries = new Map<string, Uint8Array>();
      for (const [key, update] of updates) {
        const stored = packs.get(key)!;
        const merged = mergePack(update, stored);
        if (stored.size === 0 || JSON.stringify(merged) !== JSON.stringify([...stored])) {
          entries.set(key, await seal(this.codec, key, merged));
        }
      }
      if (entries.size > 0) await this.store.write(entries);
      for (const key of updates.keys()) this.upToDate.add(key);
    });
  }

  /** Returns whether any pack was unusable. */
  private async readInto(packs: Map<string, PackContents>): Promise<boolean> {
    const found = await this.store.read([...packs.keys()]);
    const usable = await Promise.all(
      [...found].map(async ([key, bytes]) => {
        const pack = await unseal(this.codec, key, bytes, this.schema);
        return pack && packs.set(key, new Map(pack));
      }),
    );
    return usable.includes(undefined);
  }

  private async attempt<T>(
    action: 'read' | 'write',
    warn: (message: string) => void,
    work: () => Promise<T>,
  ): Promise<T | undefined> {
    const rest = this.rests[action];
    if (rest && (rest.warn === warn || Date.now() < rest.until)) return undefined;
    try {
      return await work();
    } catch (error) {
      // A store that refuses writes may still be read, but a write begins with a read.
      this.rests[action] = this.rests.write = { until: Date.now() + REST_MILLISECONDS, warn };
      warn(`could not ${action} ${this.store.name}: ${messageOf(error)}`);
      return undefined;
    }
  }
}

function mergePack({ contents, maxOthers }: PackUpdate, stored: PackContents): Pack {
  const own: Pack = [...contents].map(([subject, records]) => [
    subject,
    mergeRecords(records, stored.get(subject) ?? []),
  ]);
  const others = [...stored].filter(([subject]) => !contents.has(subject));
  return [...own, ...(others.slice(0, maxOthers) as Pack)];
}
