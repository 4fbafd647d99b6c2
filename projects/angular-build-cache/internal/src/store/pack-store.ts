import type { GenericSchema } from 'valibot';
import type { Codec } from '../codec';
import type { Keyring } from '../signing/keyring';
import { type Trust, trustIn } from './trust';
import { seal, unseal } from './envelope';
import { FallibleStore, type Warn } from './fallible-store';
import { mergeRecords, type Pack, packSchema, type Retention, type StoredRecord } from './records';
import { sameItems } from '../same-items';
import type { Store } from './store';

export type PackContents = Map<string, readonly StoredRecord[]>;

/** The subjects of a build that share a pack, and how many others the pack may keep. */
export interface PackUpdate {
  readonly contents: PackContents;
  readonly maxOthers: number;
  readonly retentions: ReadonlyMap<string, Retention>;
}

/** Updates whose write has not begun, and where the last of them wants a failure reported. */
interface Waiting {
  readonly updates: Map<string, PackUpdate>;
  readonly warn: Warn;
}

/** What a store gave for a key. A pack that is absent or unusable is empty. */
interface Reading {
  readonly pack: PackContents;
  readonly bytes?: Uint8Array;
  readonly fault?: keyof typeof FAULTS;
}

const FAULTS = {
  damaged: 'holds damaged or foreign data, which was ignored.',
  unsigned: 'holds values that are not signed by a trusted key, which were ignored.',
};

/** The stores of one build, all under the keys that any of them was given. */
export function packStoresOf(stores: readonly Store[], codec: Codec): PackStore[] {
  const keyring = stores.find((store) => store.keyring)?.keyring;
  return stores.map((store) => new PackStore(store, codec, keyring));
}

/** Reads and writes packs of records in a store. No method rejects. */
export class PackStore {
  /** The packs that this store is known to have in full. */
  readonly upToDate = new Set<string>();
  /** The packs to sign anew though they lack nothing, so that their old key can be retired. */
  readonly inherited = new Set<string>();
  private readonly schema = packSchema();
  /** For values that are no packs. They share the store's failures and rests. */
  readonly values: FallibleStore;
  private readonly trust: Trust;
  private writes = Promise.resolve();
  private waiting: Waiting | undefined;

  constructor(
    private readonly store: Store,
    private readonly codec: Codec,
    keyring?: Keyring,
  ) {
    this.values = new FallibleStore(store);
    this.trust = trustIn(store, keyring, codec.hash);
  }

  get isLocal(): boolean {
    return this.store.isLocal;
  }

  get writable(): boolean {
    return this.store.writable;
  }

  /** Has an entry for each key: a pack that is absent, unusable or out of reach is empty. */
  async read(keys: string[], warn: Warn): Promise<Map<string, PackContents>> {
    const readings = await this.readPacks(keys, 'read', warn);
    for (const { fault } of readings.values()) {
      // Builds without keys share the local store, so unsigned values are at home there.
      if (!fault || (fault === 'unsigned' && this.isLocal)) continue;
      this.values.warnOnce('contents', `${this.store.name} ${FAULTS[fault]}`, warn);
    }
    return new Map(keys.map((key) => [key, readings.get(key)?.pack ?? new Map()]));
  }

  /** The usable values of an earlier format, which are read but never written. */
  async readFormer<T>(keys: string[], schema: GenericSchema<unknown, T>, warn: Warn): Promise<T[]> {
    const { found } = await this.values.read(keys.map(this.trust.placeOf), 'read', warn);
    const values = [...found].map(async ([place, bytes]) =>
      (await this.trust.judge(place, bytes).catch(() => 'refused')) === 'refused'
        ? undefined
        : unseal(this.codec, place, bytes, schema),
    );
    return (await Promise.all(values)).filter((value) => value !== undefined);
  }

  /** Merges records into their packs, in the background and after earlier updates. */
  update(updates: ReadonlyMap<string, PackUpdate>, warn: Warn): void {
    // Builds can come faster than a store takes them, so those that wait become one write.
    if (!this.waiting) this.writes = this.writes.then(() => this.writeWaiting());
    const all = this.waiting?.updates ?? new Map<string, PackUpdate>();
    for (const [key, update] of updates) {
      const earlier = all.get(key)?.contents ?? [];
      all.set(key, { ...update, contents: new Map([...earlier, ...update.contents]) });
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

  private async writeWaiting(): Promise<void> {
    const { updates, warn } = this.waiting!;
    this.waiting = undefined;
    try {
      // Read again now, to keep what other builds have written since this one began. For their
      // sake too, a pack that could not be read is not replaced.
      const readings = await this.readPacks([...updates.keys()], 'write', warn);
      const failed = await this.replace(readings, updates, warn);
      for (const key of readings.keys()) {
        if (!failed.has(this.trust.placeOf(key))) this.upToDate.add(key);
      }
    } catch (error) {
      this.values.giveUp('write', error, warn);
    }
  }

  /** Writes the packs that their updates change. Returns the places where that failed. */
  private async replace(
    readings: ReadonlyMap<string, Reading>,
    updates: ReadonlyMap<string, PackUpdate>,
    warn: Warn,
  ): Promise<ReadonlySet<string>> {
    const entries = new Map<string, Uint8Array>();
    const before = new Map<string, Uint8Array | undefined>();
    for (const [key, { pack, bytes }] of readings) {
      const merged = mergePack(updates.get(key)!, pack);
      if (!this.inherited.delete(key) && pack.size > 0 && isSame(merged, [...pack])) continue;
      const place = this.trust.placeOf(key);
      entries.set(place, await this.trust.stamp(place, await seal(this.codec, place, merged)));
      before.set(place, bytes);
    }
    if (entries.size === 0) return new Set();
    const { failedKeys } = await this.values.write(entries, warn);
    for (const place of failedKeys) before.delete(place);
    if (!this.isLocal && before.size > 0) await this.assertKept(before, warn);
    return failedKeys;
  }

  /** Reads one upload back: if possible one that replaced a value, as some servers keep the first. */
  private async assertKept(before: Map<string, Uint8Array | undefined>, warn: Warn): Promise<void> {
    const [place, old] = [...before].find(([, bytes]) => bytes) ?? [...before][0];
    const { found, failedKeys } = await this.values.read([place], 'write', warn);
    // Not compared with the upload, which another writer may have replaced by now.
    if (failedKeys.size > 0 || !sameItems(found.get(place), old)) return;
    throw new Error(
      old
        ? 'it accepted a new value but kept the old one; it must let a key be written again'
        : 'it accepted a value but does not give it back',
    );
  }

  /** Has an entry for each key that the store answered for. */
  private async readPacks(
    keys: readonly string[],
    purpose: 'read' | 'write',
    warn: Warn,
  ): Promise<Map<string, Reading>> {
    const { placeOf } = this.trust;
    const { found, failedKeys } = await this.values.read(keys.map(placeOf), purpose, warn);
    const readings = keys
      .filter((key) => !failedKeys.has(placeOf(key)))
      .map(async (key) => [key, await this.open(key, found.get(placeOf(key)))] as const);
    try {
      return new Map(await Promise.all(readings));
    } catch (error) {
      // The platform cannot check signatures.
      this.values.giveUp(purpose, error, warn);
      return new Map();
    }
  }

  private async open(key: string, bytes: Uint8Array | undefined): Promise<Reading> {
    if (!bytes) return { pack: new Map() };
    const place = this.trust.placeOf(key);
    const verdict = await this.trust.judge(place, bytes);
    if (verdict === 'refused') return { pack: new Map(), bytes, fault: 'unsigned' };
    if (verdict === 'inherited') this.inherited.add(key);
    const pack = await unseal(this.codec, place, bytes, this.schema);
    return { pack: new Map(pack), bytes, fault: pack ? undefined : 'damaged' };
  }
}

/** The ids go first, as they differ in most cases and take no time to compare. */
function isSame(a: Pack, b: readonly (readonly [string, readonly StoredRecord[]])[]): boolean {
  return (
    JSON.stringify(a, ['id']) === JSON.stringify(b, ['id']) &&
    JSON.stringify(a) === JSON.stringify(b)
  );
}

function mergePack({ contents, maxOthers, retentions }: PackUpdate, stored: PackContents): Pack {
  const own: Pack = [...contents].map(([subject, records]) => [
    subject,
    mergeRecords(records, stored.get(subject) ?? [], retentions),
  ]);
  const others = [...stored].filter(([subject]) => !contents.has(subject));
  return [...own, ...(others.slice(0, maxOthers) as Pack)];
}
