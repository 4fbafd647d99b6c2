import type { CacheChange, Limits } from 'angular-build-cache';
import fc from 'fast-check';
import { observedCache, pending } from '../../testing/instances/observed-cache';

/** The cache as a plain Map in order of use, with no thought for speed. */
class Model {
  readonly entries = new Map<string, { value: unknown; expiresAt: number; order: number }>();
  readonly changes: CacheChange[] = [];
  readonly stats = { hits: 0, misses: 0, evictions: 0 };
  /** The computation whose result each key waits for. */
  readonly awaited = new Map<string, object>();
  private now = 0;

  constructor(private readonly limits: Limits) {}

  set(key: string, value: unknown, ttl = this.limits.ttl ?? Infinity) {
    this.awaited.delete(key);
    this.entries.delete(key);
    this.entries.set(key, { value, expiresAt: this.now + ttl, order: this.changes.length });
    this.changes.push({ type: 'set', key, value });
    if (this.entries.size <= (this.limits.maxEntries ?? Infinity)) return;
    this.drop([...this.entries.keys()][0], 'evicted');
    this.stats.evictions++;
  }

  read(key: string) {
    const entry = this.entries.get(key);
    this.stats[entry ? 'hits' : 'misses']++;
    if (entry && this.entries.delete(key)) this.entries.set(key, entry);
    return entry;
  }

  clear(key: string) {
    this.awaited.delete(key);
    return this.drop(key, 'cleared');
  }

  clearAll() {
    if (this.entries.size > 0) this.changes.push({ type: 'clear' });
    this.entries.clear();
    this.awaited.clear();
  }

  wait(milliseconds: number) {
    this.now += milliseconds;
    [...this.entries]
      .filter(([, { expiresAt }]) => expiresAt <= this.now)
      .sort(([, a], [, b]) => a.expiresAt - b.expiresAt || a.order - b.order)
      .forEach(([key]) => this.drop(key, 'expired'));
  }

  keysAsSet() {
    return [...this.entries].sort(([, a], [, b]) => a.order - b.order).map(([key]) => key);
  }

  private drop(key: string, reason: 'cleared' | 'expired' | 'evicted') {
    if (!this.entries.delete(key)) return false;
    this.changes.push({ type: 'delete', key, reason });
    return true;
  }
}

const KEYS = ['', '__proto__', 'a', 'b', 'c'];
const optional = <T>(arbitrary: fc.Arbitrary<T>) =>
  fc.option(arbitrary, { nil: undefined, freq: 2 });
const span = fc.integer({ min: 1, max: 30 });
const step = fc.record({
  action: fc.constantFrom(
    ...(['set', 'set', 'set', 'get', 'get', 'clear', 'clearWhere', 'clearAll'] as const),
    ...(['wait', 'wait', 'compute', 'compute', 'resolve', 'reject'] as const),
  ),
  key: fc.constantFrom(...KEYS),
  value: optional(fc.nat(9)),
  ttl: optional(span),
  amount: span,
});
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;

async function play(limits: Limits, steps: Step[]) {
  const model = new Model(limits);
  const { cache, changes, injector } = observedCache(limits);
  const watched = new Map<string, unknown>();
  for (const key of KEYS) cache.watch(key).subscribe((value) => watched.set(key, value));
  const running: (ReturnType<typeof pending> & { key: string; call: Promise<unknown> })[] = [];

  for (const { action, key, value, ttl, amount } of steps) {
    if (action === 'set') {
      cache.setCache(key, value, { ttl });
      model.set(key, value, ttl);
    } else if (action === 'get') {
      expect(cache.getCache(key)).toBe(model.read(key)?.value);
    } else if (action === 'clear') {
      cache.clearCache(key);
      model.clear(key);
    } else if (action === 'clearWhere') {
      const matches = (other: string) => other >= key;
      const keys = [...model.keysAsSet(), ...model.awaited.keys()].filter(matches);
      expect(cache.clearWhere(matches)).toBe(keys.filter((it) => model.clear(it)).length);
    } else if (action === 'clearAll') {
      cache.clearAllCache();
      model.clearAll();
    } else if (action === 'wait') {
      jest.advanceTimersByTime(amount);
      model.wait(amount);
    } else if (action === 'compute') {
      const work = pending();
      const call = cache.getOrCompute(key, work.compute).catch(() => 'failed');
      const hit = model.read(key);
      const starts = !hit && !model.awaited.has(key);
      expect(work.compute).toHaveBeenCalledTimes(starts ? 1 : 0);
      if (hit) expect(await call).toBe(hit.value);
      if (starts) model.awaited.set(key, running[running.push({ ...work, key, call }) - 1]);
    } else if (running.length > 0) {
      const [work] = running.splice(amount % running.length, 1);
      work[action](value);
      expect(await work.call).toBe(action === 'resolve' ? value : 'failed');
      const isAwaited = model.awaited.get(work.key) === work && model.awaited.delete(work.key);
      if (isAwaited && action === 'resolve') model.set(work.key, value);
    }

    // The changes come first, as a look at the cache would expire what a timer had missed.
    expect([
      [...changes],
      cache.stats,
      cache.size,
      KEYS.map((it) => [watched.get(it), cache.hasCache(it)]),
    ]).toEqual([
      model.changes,
      model.stats,
      model.entries.size,
      KEYS.map((it) => [model.entries.get(it)?.value, model.entries.has(it)]),
    ]);
  }
  injector.destroy();
}

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

it('acts as a plain Map does under any limits and any sequence of calls', async () => {
  const limits = fc.record({
    maxEntries: optional(fc.integer({ min: 1, max: 4 })),
    ttl: optional(span),
  });
  const steps = fc.array(step, { maxLength: 40, size: 'max' });
  await fc.assert(fc.asyncProperty(limits, steps, play), { seed: 20_261, numRuns: 200 });
}, 60_000);
