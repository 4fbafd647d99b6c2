import type { Hash } from '../codec';
import { allPackKeysIn, maxOthersBeside, packKeysIn } from '../store/pack-layout';
import type { PackStore } from '../store/pack-store';
import type { PackContents, PackUpdate } from '../store/pack-update';
import {
  FORMAT_VERSION,
  mergeRecords,
  type Retention,
  retentionOnServer,
  type StoredRecord,
} from '../store/records';
import type { Hits } from '../store/store';
import { flatten, type Key } from './key';
import { History, type Memory } from './memory';

export interface RecordSetOptions {
  /** What all the records have in common, such as the options. Each namespace has packs of its own. */
  readonly namespace: Key;
  /** In the order that they are asked. */
  readonly stores: readonly PackStore[];
  /** Keeps the records from one build to the next. */
  readonly memory?: Memory;
  readonly hash: Hash;
  /** Also tells the stores this build from the next, as one that is down rests until then. */
  readonly warn: (message: string) => void;
  /** Gives the records of subjects that the stores have in an earlier format alone. */
  migrate?(subjects: readonly string[]): Promise<PackContents>;
}

export const nameOfNamespace = (namespace: Key, hash: Hash): string =>
  hash(JSON.stringify([FORMAT_VERSION, flatten(namespace)])).slice(0, 16);

/** The records of one namespace, gathered from memory and the stores as they are needed. */
export class RecordSet {
  /** Each takes in what one more place has for the subjects. */
  readonly sources: ((subjects: ReadonlySet<string>) => Promise<void>)[];
  readonly retentions = new Map<string, Retention>();
  private readonly name: string;
  private readonly packKeyOf: (subject: string) => string;
  private readonly histories = new Map<string, History>();
  private readonly loaded = new Map<PackStore, Map<string, PackContents>>();
  private readonly changed = new Set<string>();
  /** Those that were taken or computed since the last save, by their ids. */
  private readonly used = new Map<string, keyof Hits | 'computed'>();
  private readonly downloaded = new WeakSet<StoredRecord>();
  /** The packs that lookups wait for. They are read together, after the read that is under way. */
  private readonly wanted = new Map<PackStore, Set<string>>();
  private reading: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: RecordSetOptions) {
    this.name = nameOfNamespace(options.namespace, options.hash);
    this.packKeyOf = packKeysIn(this.name, options.hash);
    this.sources = options.stores.map((store) => {
      this.loaded.set(store, new Map());
      this.wanted.set(store, new Set());
      return (subjects) => this.load(store, subjects);
    });
    if (options.migrate) this.sources.push((subjects) => this.migrate(subjects));
  }

  /** The most recently used first. */
  of(subject: string): readonly StoredRecord[] {
    return this.historyOf(subject).records;
  }

  /** Makes a record the last of its kind to be dropped. */
  use(subject: string, record: StoredRecord): void {
    if (!this.used.has(record.id))
      this.used.set(record.id, this.downloaded.has(record) ? 'remote' : 'local');
    const history = this.historyOf(subject);
    if (history.records[0] === record) return;
    history.records = [record, ...history.records.filter(({ id }) => id !== record.id)];
  }

  add(subject: string, record: StoredRecord): void {
    this.used.set(record.id, 'computed');
    this.use(subject, record);
    this.changed.add(subject);
  }

  /** Has all the records count as used. */
  useAll(): void {
    for (const store of this.options.stores)
      store.noteUse({ names: [] }, allPackKeysIn(this.name, this.options.hash));
  }

  async preload(): Promise<void> {
    const { stores, hash } = this.options;
    if (stores.length > 0) await this.read(stores[0], allPackKeysIn(this.name, hash));
  }

  save(): void {
    const { stores, memory, warn } = this.options;
    // Only now, so that no record goes before it was looked for.
    for (const subject of this.changed) {
      const history = this.historyOf(subject);
      history.records = mergeRecords(history.records, [], this.retentions);
      memory?.set(this.name, subject, history);
    }
    const hits = { local: 0, remote: 0 };
    for (const origin of this.used.values()) if (origin !== 'computed') hits[origin]++;
    for (const store of stores.filter(({ writable }) => writable)) {
      store.noteUse({ names: this.used.keys(), hits });
      const updates = this.updatesFor(store);
      if (updates.size > 0) store.update(updates, warn);
    }
    this.used.clear();
  }

  private updatesFor(store: PackStore): Map<string, PackUpdate> {
    const changedPacks = new Set([...this.changed].map(this.packKeyOf));
    const retentions = store.isLocal
      ? this.retentions
      : new Map([...this.retentions].map(([kind, it]) => [kind, retentionOnServer(it)]));
    const updates = new Map<string, PackUpdate>();
    for (const [subject, { records: all }] of this.histories) {
      const records = store.isLocal ? all : all.filter(({ isLocal }) => !isLocal);
      const key = this.packKeyOf(subject);
      if (records.length === 0 || (store.upToDate.has(key) && !changedPacks.has(key))) continue;
      if (!updates.has(key))
        updates.set(key, { contents: new Map(), maxOthers: maxOthersBeside(subject), retentions });
      updates.get(key)!.contents.set(subject, records);
    }
    for (const [key, { contents }] of updates) {
      const pack = this.loaded.get(store)!.get(key);
      if (store.inherited.has(key) || !includes(pack, contents)) continue;
      if (!store.isLocal && [...contents.keys()].some((it) => this.usesOld(pack!.get(it)!)))
        continue;
      updates.delete(key);
      store.upToDate.add(key);
    }
    return updates;
  }

  /** Whether a used record has fallen so far behind others that a write must bring it to the front. */
  private usesOld(stored: readonly StoredRecord[]): boolean {
    const recent = new Set(mergeRecords(stored, [], this.retentions));
    return stored.some((it) => this.used.has(it.id) && !recent.has(it));
  }

  private historyOf(subject: string): History {
    let history = this.histories.get(subject);
    if (!history) {
      history = this.options.memory?.get(this.name, subject) ?? new History();
      this.histories.set(subject, history);
    }
    return history;
  }

  private async load(store: PackStore, subjects: ReadonlySet<string>): Promise<void> {
    await this.read(store, [...subjects].map(this.packKeyOf));
    const packs = this.loaded.get(store)!;
    for (const subject of subjects)
      for (const added of this.absorb(subject, packs.get(this.packKeyOf(subject))?.get(subject)))
        if (!store.isLocal) this.downloaded.add(added);
  }

  private async read(store: PackStore, packKeys: readonly string[]): Promise<void> {
    const [packs, wanted] = [this.loaded.get(store)!, this.wanted.get(store)!];
    const unread = packKeys.filter((key) => !packs.has(key));
    for (const key of unread) wanted.add(key);
    const readWanted = async (): Promise<void> => {
      const keys = [...wanted].filter((key) => !packs.has(key));
      wanted.clear();
      if (keys.length === 0) return;
      for (const [key, pack] of await store.read(keys, this.options.warn)) packs.set(key, pack);
    };
    if (unread.length > 0) await (this.reading = this.reading.then(readWanted));
  }

  private async migrate(subjects: ReadonlySet<string>): Promise<void> {
    const unknown = [...subjects].filter((subject) => this.of(subject).length === 0);
    if (unknown.length === 0) return;
    for (const [subject, records] of await this.options.migrate!(unknown))
      this.absorb(subject, records);
  }

  /** Takes in the records that the subject lacks, as the least recent, and gives them. */
  private absorb(subject: string, records: readonly StoredRecord[] = []): StoredRecord[] {
    const history = this.historyOf(subject);
    const known = new Set(history.records.map(({ id }) => id));
    const others = records.filter(({ id }) => !known.has(id));
    if (others.length === 0) return others;
    history.records = [...history.records, ...others];
    this.changed.add(subject);
    return others;
  }
}

/** Compares by identity: a record that was computed again replaces a stored one of its id. */
function includes(pack: PackContents | undefined, contents: PackContents): boolean {
  return [...contents].every(([subject, records]) => {
    const stored = new Set(pack?.get(subject));
    return records.every((record) => stored.has(record));
  });
}
