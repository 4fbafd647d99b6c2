import type { Hash } from '../codec';
import { Memory, plainCache } from './memory';
import type { PackStore } from './pack-store';
import { RecordBook } from './record-book';
import { FORMAT_VERSION, type Memo } from './records';

export interface MemoKey {
  /** Names a set of memos: the tool, its version and its options. */
  readonly set: string;
  readonly subject: string;
  readonly needs: string;
}

interface Search {
  readonly key: MemoKey;
  holds(memo: Memo): boolean;
}

/** Records of work that is done beside the builds, in the same stores. */
export class MemoBook {
  private books = new Map<string, RecordBook>();
  /** Searches that wait for the stores' answer to earlier ones, so that no pack is read twice. */
  private waiting: { searches: Search[]; found: Promise<Map<Search, Memo>> } | undefined;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly stores: readonly PackStore[],
    private readonly hash: Hash,
    private readonly warn: (message: string) => void,
  ) {}

  async find(key: MemoKey, holds: (memo: Memo) => boolean): Promise<Memo | undefined> {
    if (!this.waiting) {
      const searches: Search[] = [];
      const found = this.turn.then(() => ((this.waiting = undefined), this.findAll(searches)));
      this.waiting = { searches, found };
      this.turn = found.catch(() => undefined);
    }
    const search = { key, holds };
    this.waiting.searches.push(search);
    return (await this.waiting.found).get(search);
  }

  add({ set, subject, needs }: MemoKey, memo: Memo): void {
    this.bookOf(set).add(subject, 'memo', needs, memo);
  }

  /** Starts writing to the stores, and keeps nothing in memory: a memo is seldom needed twice. */
  save(): void {
    for (const book of this.books.values()) book.save();
    this.books = new Map();
  }

  private async findAll(searches: readonly Search[]): Promise<Map<Search, Memo>> {
    const sets = [...new Set(searches.map(({ key }) => key.set))];
    const found = sets.map((set) =>
      this.bookOf(set).find(
        searches.filter(({ key }) => key.set === set),
        {
          kind: 'memo',
          subject: ({ key }) => key.subject,
          needs: ({ key }) => key.needs,
          holds: (memo, search) => search.holds(memo),
        },
      ),
    );
    return new Map((await Promise.all(found)).flatMap((it) => [...it]));
  }

  private bookOf(set: string): RecordBook {
    let book = this.books.get(set);
    if (!book) {
      const namespace = this.hash(`${FORMAT_VERSION} ${set}`).slice(0, 16);
      book = new RecordBook(namespace, new Memory(plainCache()), this.stores, this.hash, this.warn);
      this.books.set(set, book);
    }
    return book;
  }
}
