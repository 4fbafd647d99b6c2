import type { GenericSchema } from 'valibot';
import type { Codec } from '../codec';
import type { Keyring } from '../signing/keyring';
import { type Trust, trustIn } from './trust';
import { seal, unseal } from './envelope';
import { FallibleStore, type Warn } from './fallible-store';
import {
  isSamePack,
  mergePack,
  type PackContents,
  type PackUpdate,
  recordsAdded,
  recordsIn,
} from './pack-update';
import { packSchema } from './records';
import { sameItems } from '../same-items';
import type { RecordUse, Store } from './store';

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

/** A pack that was written, and what is to be looked for when it is read back. */
interface Written {
  readonly base: Uint8Array | undefined;
  readonly added: readonly string[];
}

/** Of all who write a pack at once, at least one gets through in each round. */
const MAX_ROUNDS = 16;
const MAX_PAUSE_MILLISECONDS = 500;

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

  noteUse({ names, hits }: RecordUse, packKeys: readonly string[] = []): void {
    this.store.noteUse?.({ names: [...names, ...packKeys.map(this.trust.placeOf)], hits });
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
      let start = Date.now();
      // Read again now, to keep what other builds have written since this one began. For their
      // sake too, a pack that could not be read is not replaced.
      let readings = await this.readPacks([...updates.keys()], 'write', warn);
      for (let round = 1; readings.size > 0; round++) {
        if (round > MAX_ROUNDS) throw new Error('other builds kept replacing what was written');
        const written = await this.replace(readings, updates, warn);
        if (this.isLocal || written.size === 0) return;
        // Another writer may have read before this one wrote, and takes about as long to write.
        await pause(Math.min(Date.now() - start, MAX_PAUSE_MILLISECONDS));
        start = Date.now();
        readings = await this.lostAmong(written, warn);
      }
    } catch (error) {
      this.values.giveUp('write', error, warn);
    }
  }

  /** Writes the packs that their updates change. */
  private async replace(
    readings: ReadonlyMap<string, Reading>,
    updates: ReadonlyMap<string, PackUpdate>,
    warn: Warn,
  ): Promise<Map<string, Written>> {
    const { placeOf, stamp } = this.trust;
    const entries = new Map<string, Uint8Array>();
    const written = new Map<string, Written>();
    for (const [key, { pack, bytes }] of readings) {
      const merged = mergePack(updates.get(key)!, pack);
      if (!this.inherited.delete(key) && pack.size > 0 && isSamePack(merged, pack)) continue;
      const place = placeOf(key);
      entries.set(place, await stamp(place, await seal(this.codec, place, merged)));
      written.set(key, { base: bytes, added: this.isLocal ? [] : recordsAdded(pack, merged) });
    }
    const bases = new Map([...written].map(([key, { base }]) => [placeOf(key), base]));
    const outcome = entries.size > 0 ? await this.values.write(entries, warn, bases) : undefined;
    for (const key of readings.keys()) {
      if (outcome?.failedKeys.has(placeOf(key))) written.delete(key);
      else this.upToDate.add(key);
    }
    return written;
  }

  /** Reads uploads back, and gives those that another writer's have beaten or replaced. */
  private async lostAmong(
    written: ReadonlyMap<string, Written>,
    warn: Warn,
  ): Promise<Map<string, Reading>> {
    const lost = new Map<string, Reading>();
    let fault: string | undefined;
    for (const [key, reading] of await this.readPacks([...written.keys()], 'write', warn)) {
      const { base, added } = written.get(key)!;
      const present = recordsIn(reading.pack);
      const isUnchanged = sameItems(reading.bytes, base);
      if (!isUnchanged && added.every((it) => present.has(it))) continue;
      this.upToDate.delete(key);
      lost.set(key, reading);
      if (isUnchanged && base)
        fault = 'it accepted a new value but kept the old one; it must let a key be written again';
      else if (isUnchanged) fault ??= 'it accepted a value but does not give it back';
    }
    if (fault) throw new Error(fault);
    return lost;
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

/** Partly random, so that writers who collided do not come back together. */
const pause = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds * (1 + Math.random())));
