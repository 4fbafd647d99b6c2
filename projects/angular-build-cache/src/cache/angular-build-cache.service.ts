import { DestroyRef, inject, Injectable, NgZone } from '@angular/core';
import { assertOptions, assertPositive, assertString } from 'angular-build-cache/internal';
import { Observable } from 'rxjs';
import { assertFunction } from '../assert-function';
import { injectFeature } from '../inject-feature';
import { type CacheChange, ChangeStream } from './cache-change';
import { LIMITS } from './limits';
import { Place, RecencyList } from './recency-list';

interface Entry {
  readonly value: unknown;
  readonly expiresAt: number;
  readonly place: Place;
  timer?: ReturnType<typeof setTimeout>;
}

/** `setTimeout` fires at once when given more than this. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** A cache around one `Map`. Any string is a key, anything is a value, and values stay in memory. */
@Injectable({ providedIn: 'root' })
export class AngularBuildCacheService {
  private readonly limits = injectFeature(LIMITS);
  private readonly lifetime = inject(DestroyRef);
  private readonly zone = inject(NgZone, { optional: true });
  private readonly entries = new Map<string, Entry>();
  private readonly recency = new RecencyList();
  private readonly computations = new Map<string, Promise<unknown>>();
  private readonly stream = new ChangeStream();
  private readonly counts = { hits: 0, misses: 0, evictions: 0 };
  private firstExpiry = Infinity;

  /** Each change once, synchronously and in order. Completes when the injector is destroyed. */
  readonly changes$: Observable<CacheChange> = this.stream.changes$;

  constructor() {
    this.lifetime.onDestroy(() => {
      this.entries.forEach((entry) => clearTimeout(entry.timer));
      this.stream.complete();
    });
  }

  /** The number of entries. */
  get size(): number {
    // Timers run late in a busy or hidden page.
    if (Date.now() >= this.firstExpiry) {
      this.firstExpiry = Infinity;
      for (const key of [...this.entries.keys()]) {
        const expiresAt = this.liveEntry(key)?.expiresAt ?? Infinity;
        this.firstExpiry = Math.min(this.firstExpiry, expiresAt);
      }
    }
    return this.entries.size;
  }

  /** Hits and misses of `getCache` and `getOrCompute`, and entries dropped for `maxEntries`. */
  get stats(): { hits: number; misses: number; evictions: number } {
    return { ...this.counts };
  }

  /** Stores or overwrites a value. `ttl`, in milliseconds, takes the place of that of `withLimits`. */
  setCache(buildKey: string, buildOutput: unknown, options?: { ttl?: number }): void {
    assertString('the key given to setCache', buildKey);
    assertOptions('setCache', options ?? {}, ['ttl']);
    assertPositive('ttl', options?.ttl, 'number');
    this.remove(buildKey);
    this.computations.delete(buildKey);

    const expiresAt = Date.now() + (options?.ttl ?? this.limits?.ttl ?? Infinity);
    const entry: Entry = { value: buildOutput, expiresAt, place: new Place(buildKey) };
    this.entries.set(buildKey, entry);
    this.recency.use(entry.place);
    if (expiresAt < Infinity) this.scheduleExpiry(entry);

    const changes: CacheChange[] = [{ type: 'set', key: buildKey, value: buildOutput }];
    if (this.entries.size > (this.limits?.maxEntries ?? Infinity)) {
      const key = this.recency.oldest;
      const hasExpired = this.entries.get(key)!.expiresAt <= Date.now();
      this.remove(key);
      if (!hasExpired) this.counts.evictions++;
      changes.push({ type: 'delete', key, reason: hasExpired ? 'expired' : 'evicted' });
    }
    this.stream.publish(...changes);
  }

  /** The very value that was stored, or `undefined`. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the caller knows what it stored
  getCache<T = any>(buildKey: string): T | undefined {
    assertString('the key given to getCache', buildKey);
    return this.read(buildKey)?.value as T | undefined;
  }

  /** Tells a stored `undefined` from a miss. It does not count as a use of the entry. */
  hasCache(buildKey: string): boolean {
    assertString('the key given to hasCache', buildKey);
    return this.liveEntry(buildKey) !== undefined;
  }

  /** Removes one key, if it is there. */
  clearCache(buildKey: string): void {
    assertString('the key given to clearCache', buildKey);
    this.clear(buildKey);
  }

  /** Removes every key that `matches`, and returns how many there were. */
  clearWhere(matches: (buildKey: string) => boolean): number {
    assertFunction('clearWhere', matches);
    const keys = new Set([...this.entries.keys(), ...this.computations.keys()]);
    return [...keys].filter((key) => matches(key)).filter((key) => this.clear(key)).length;
  }

  /** Removes every key. Stores on disk, in IndexedDB or on a server keep their records. */
  clearAllCache(): void {
    this.computations.clear();
    if (this.entries.size === 0) return;
    this.entries.forEach((_, key) => this.remove(key));
    this.stream.publish({ type: 'clear' });
  }

  /**
   * The stored value, or else the result of `compute`, which concurrent callers share. A failure is
   * not kept, and a late result is not stored over a clear or a newer `setCache`.
   */
  getOrCompute<T>(buildKey: string, compute: () => T | PromiseLike<T>): Promise<T> {
    assertString('the key given to getOrCompute', buildKey);
    assertFunction('getOrCompute', compute);
    const entry = this.read(buildKey);
    if (entry) return Promise.resolve(entry.value as T);
    const running = this.computations.get(buildKey);
    if (running) return running as Promise<T>;

    let settle!: (outcome: Promise<T>) => void;
    const ownsKey = (): boolean => this.computations.get(buildKey) === result;
    const result = new Promise<T>((resolve) => (settle = resolve)).then(
      (value) => {
        if (ownsKey()) this.setCache(buildKey, value);
        return value;
      },
      (error: unknown) => {
        if (ownsKey()) this.computations.delete(buildKey);
        throw error;
      },
    );
    // Registered first, so that a change which `compute` itself makes counts as newer.
    this.computations.set(buildKey, result);
    settle(new Promise<T>((resolve) => resolve(compute())));
    return result;
  }

  /** The current value of a key, then each change of it; `undefined` while it is absent. */
  watch<T>(buildKey: string): Observable<T | undefined> {
    assertString('the key given to watch', buildKey);
    return new Observable<T | undefined>((subscriber) => {
      const entry = this.liveEntry(buildKey);
      let present = entry !== undefined;
      const subscription = this.changes$.subscribe((change) => {
        if (change.type === 'clear' ? !present : change.key !== buildKey) return;
        present = change.type === 'set';
        subscriber.next(change.type === 'set' ? (change.value as T) : undefined);
      });
      subscriber.next(entry?.value as T | undefined);
      // Added last, so that the current value comes first even if the stream has already ended.
      subscription.add(() => subscriber.complete());
      return subscription;
    });
  }

  private read(key: string): Entry | undefined {
    const entry = this.liveEntry(key);
    this.counts[entry ? 'hits' : 'misses']++;
    if (entry) this.recency.use(entry.place);
    return entry;
  }

  private liveEntry(key: string): Entry | undefined {
    const entry = this.entries.get(key);
    if (!entry || entry.expiresAt === Infinity || entry.expiresAt > Date.now()) return entry;
    this.remove(key);
    this.stream.publish({ type: 'delete', key, reason: 'expired' });
    // A subscriber may have stored a new value.
    return this.entries.get(key);
  }

  private clear(key: string): boolean {
    this.computations.delete(key);
    if (!this.liveEntry(key)) return false;
    this.remove(key);
    this.stream.publish({ type: 'delete', key, reason: 'cleared' });
    return true;
  }

  private remove(key: string): void {
    const entry = this.entries.get(key);
    entry?.place.leave();
    clearTimeout(entry?.timer);
    this.entries.delete(key);
  }

  private scheduleExpiry(entry: Entry): void {
    this.firstExpiry = Math.min(this.firstExpiry, entry.expiresAt);
    if (this.lifetime.destroyed) return;
    const expire = (): void => {
      if (this.liveEntry(entry.place.key) === entry) this.scheduleExpiry(entry);
    };
    const start = (): Entry['timer'] =>
      setTimeout(
        () => (this.zone ? this.zone.run(expire) : expire()),
        Math.min(entry.expiresAt - Date.now(), LONGEST_DELAY),
      );
    // Server-side rendering waits for timers in Angular's zone, and Node for referenced ones.
    entry.timer = this.zone ? this.zone.runOutsideAngular(start) : start();
    (entry.timer as { unref?(): void }).unref?.();
  }
}
