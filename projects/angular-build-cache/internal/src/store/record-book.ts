import type { Hash } from '../codec';
import { isLibrarySubject } from '../files/paths';
import { History } from './history';
import type { Memory } from './memory';
import type { PackContents, PackStore, PackUpdate } from './pack-store';
import type { Answers, BuildRecord, RecordKind } from './records';

/** How to find the record that answers a question. */
export interface Lookup<Question, Kind extends RecordKind> {
  readonly kind: Kind;
  subject(question: Question): string;
  needs(question: Question): string;
  /** Other needs whose records would do as well. */
  alsoTakes?(needs: string, question: Question): boolean;
  /** For what `needs` cannot say in advance, because only the answer lists it. */
  holds?(answer: Answers[Kind], question: Question): boolean;
}

/** Few enough to fetch at once; many enough that an edit rewrites little. */
const PROJECT_PACKS = 32;
const LIBRARY_PACK = PROJECT_PACKS;
/** How many subjects that a build did not use stay in a pack, for other branches and projects. */
const MAX_OTHERS = { project: 256, library: 20_000 };

/** The records of one build: looks them up in memory, then in each store, and saves new ones. */
export class RecordBook {
  private readonly histories = new Map<string, History>();
  private readonly loaded = new Map<PackStore, Map<string, PackContents>>();
  private readonly packKeys: string[] = [];
  private readonly changed = new Set<string>();

  constructor(
    private readonly namespace: string,
    private readonly memory: Memory,
    private readonly stores: readonly PackStore[],
    private readonly hash: Hash,
    private readonly warn: (message: string) => void,
  ) {}

  /** Answers each question from a record, or else by `compute`, whose answers become records. */
  async obtain<Question, Kind extends RecordKind>(
    questions: readonly Question[],
    lookup: Lookup<Question, Kind>,
    compute: (misses: Question[]) => Promise<Answers[Kind][]>,
  ): Promise<Map<Question, Answers[Kind]>> {
    const answers = await this.find(questions, lookup);
    const misses = questions.filter((question) => !answers.has(question));
    if (misses.length === 0) return answers;

    const computed = await compute(misses);
    misses.forEach((question, index) => {
      answers.set(question, computed[index]);
      this.add(lookup.subject(question), lookup.kind, lookup.needs(question), computed[index]);
    });
    return answers;
  }

  /** Answers those questions that a record answers. */
  async find<Question, Kind extends RecordKind>(
    questions: readonly Question[],
    lookup: Lookup<Question, Kind>,
  ): Promise<Map<Question, Answers[Kind]>> {
    const answers = new Map<Question, Answers[Kind]>();
    const isMiss = (question: Question): boolean => {
      const history = this.historyOf(lookup.subject(question));
      const needs = lookup.needs(question);
      const record = history.find(
        lookup.kind,
        (candidate) =>
          (candidate.needs === needs || !!lookup.alsoTakes?.(candidate.needs, question)) &&
          (lookup.holds?.(candidate.answer, question) ?? true),
      );
      if (!record) return true;
      history.use(record);
      answers.set(question, record.answer);
      return false;
    };

    let misses = questions.filter(isMiss);
    for (const store of this.stores) {
      if (misses.length === 0) break;
      await this.load(store, new Set(misses.map((question) => lookup.subject(question))));
      misses = misses.filter(isMiss);
    }
    return answers;
  }

  historyOf(subject: string): History {
    let history = this.histories.get(subject);
    if (!history) {
      history = this.memory.get(this.namespace, subject) ?? new History();
      this.histories.set(subject, history);
    }
    return history;
  }

  /** Puts what the build learnt into memory, and starts writing it to the stores that lack it. */
  save(): void {
    for (const subject of this.changed) {
      this.historyOf(subject).trim();
      this.memory.set(this.namespace, subject, this.historyOf(subject));
    }
    const changedPacks = new Set([...this.changed].map((subject) => this.packKeyOf(subject)));
    for (const store of this.stores.filter(({ writable }) => writable)) {
      const updates = new Map<string, PackUpdate>();
      for (const [subject, { records }] of this.histories) {
        const key = this.packKeyOf(subject);
        if (records.length === 0 || (store.upToDate.has(key) && !changedPacks.has(key))) continue;
        const maxOthers = MAX_OTHERS[isLibrarySubject(subject) ? 'library' : 'project'];
        if (!updates.has(key)) updates.set(key, { contents: new Map(), maxOthers });
        updates.get(key)!.contents.set(subject, [...records]);
      }
      for (const [key, { contents }] of updates) {
        if (store.inherited.has(key) || !includes(this.loaded.get(store)?.get(key), contents))
          continue;
        updates.delete(key);
        store.upToDate.add(key);
      }
      if (updates.size > 0) store.update(updates, this.warn);
    }
  }

  add<Kind extends RecordKind>(
    subject: string,
    kind: Kind,
    needs: string,
    answer: Answers[Kind],
  ): void {
    const id = this.hash(JSON.stringify([kind, needs, answer]));
    this.historyOf(subject).use({ kind, id, needs, answer });
    this.changed.add(subject);
  }

  private async load(store: PackStore, subjects: ReadonlySet<string>): Promise<void> {
    const packs = this.loaded.get(store) ?? new Map<string, PackContents>();
    this.loaded.set(store, packs);
    const keys = new Set([...subjects].map((subject) => this.packKeyOf(subject)));
    const unread = [...keys].filter((key) => !packs.has(key));
    if (unread.length > 0) {
      for (const [key, pack] of await store.read(unread, this.warn)) packs.set(key, pack);
    }
    for (const subject of subjects) {
      const stored = packs.get(this.packKeyOf(subject))?.get(subject) ?? [];
      if (this.historyOf(subject).absorb(stored)) this.changed.add(subject);
    }
  }

  private packKeyOf(subject: string): string {
    const pack = packOf(subject);
    return (this.packKeys[pack] ??= packKey(this.hash, this.namespace, pack));
  }
}

export const packOf = (subject: string): number =>
  isLibrarySubject(subject) ? LIBRARY_PACK : spread(subject) % PROJECT_PACKS;

export const packKey = (hash: Hash, namespace: string, pack: number): string =>
  hash(`${namespace} ${pack}`);

/** FNV-1a: it only deals subjects out over packs, and runs for each of them in every build. */
function spread(subject: string): number {
  let sum = 0x811c9dc5;
  for (let index = 0; index < subject.length; index++) {
    sum = Math.imul(sum ^ subject.charCodeAt(index), 0x01000193);
  }
  return sum >>> 16;
}

/** Compares by identity: a record that was computed again replaces a stored one of its id. */
function includes(pack: PackContents | undefined, contents: PackContents): boolean {
  return [...contents].every(([subject, records]) => {
    const stored = new Set<BuildRecord>(pack?.get(subject));
    return records.every((record) => stored.has(record));
  });
}
