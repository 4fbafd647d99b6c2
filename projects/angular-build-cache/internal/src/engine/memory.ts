import type { StoredRecord } from '../store/records';

/** The records of one subject, the most recently used first. */
export class History {
  records: readonly StoredRecord[] = [];
}

/** The part of `AngularBuildCacheService` that keeps records. */
export interface Cache {
  getCache(key: string): unknown;
  setCache(key: string, value: unknown): void;
  clearCache(key: string): void;
}

/** For where the cache service is not worth loading Angular and RxJS. */
export function plainCache(): Cache {
  const entries = new Map<string, unknown>();
  return {
    getCache: (key) => entries.get(key),
    setCache: (key, value) => void entries.set(key, value),
    clearCache: (key) => void entries.delete(key),
  };
}

/** A history goes when this many builds in a row had no use for it. */
const IDLE_BUILDS = 24;

/** Keeps histories in the cache, and removes those of files and options that are gone. */
export class Memory {
  private readonly slots = new Map<string, Map<string, { key: string; usedIn: number }>>();
  private builds = 0;

  constructor(private readonly cache: Cache) {}

  get(namespace: string, subject: string): History | undefined {
    const value = this.cache.getCache(this.keyOf(namespace, subject));
    return value instanceof History ? value : undefined;
  }

  set(namespace: string, subject: string, history: History): void {
    this.cache.setCache(this.keyOf(namespace, subject), history);
  }

  /** `subjects` gives those of the program just built: a warm build does not look up them all. */
  endBuild(namespace: string, subjects: () => ReadonlySet<string>): void {
    if (++this.builds % (IDLE_BUILDS / 4) !== 0) return;
    const live = subjects();
    for (const [owner, slots] of this.slots) {
      for (const [subject, slot] of slots) {
        if (owner === namespace && live.has(subject)) slot.usedIn = this.builds;
        if (this.builds - slot.usedIn <= IDLE_BUILDS) continue;
        if (this.cache.getCache(slot.key) instanceof History) this.cache.clearCache(slot.key);
        slots.delete(subject);
      }
      if (slots.size === 0) this.slots.delete(owner);
    }
  }

  private keyOf(namespace: string, subject: string): string {
    let slots = this.slots.get(namespace);
    if (!slots) this.slots.set(namespace, (slots = new Map()));
    let slot = slots.get(subject);
    if (!slot) slots.set(subject, (slot = { key: `build:${namespace}:${subject}`, usedIn: 0 }));
    slot.usedIn = this.builds;
    return slot.key;
  }
}
