import { NgZone } from '@angular/core';
import { withLimits } from 'angular-build-cache';
import { observedCache } from '../../testing/instances/observed-cache';

const YEAR = 365 * 24 * 3_600_000;

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

/** Moves the clock and fires no timer, as in a busy or hidden page. */
const oversleep = (milliseconds: number) => jest.setSystemTime(Date.now() + milliseconds);

it('drops nothing and starts no timer without a limit', () => {
  const { cache } = observedCache();
  const timers = jest.getTimerCount();
  for (let index = 0; index < 20_000; index++) cache.setCache(`${index}`, index);
  expect(jest.getTimerCount()).toBe(timers);
  jest.advanceTimersByTime(YEAR);
  expect(cache.size).toBe(20_000);
});

describe('maxEntries', () => {
  it('evicts the least recently used, where hasCache is no use', () => {
    const { cache, changes } = observedCache({ maxEntries: 3 });
    for (const key of ['a', 'b', 'c']) cache.setCache(key, 0);
    cache.getCache('a');
    cache.setCache('b', 1);
    cache.hasCache('c');
    cache.setCache('d', 0);
    expect(changes.slice(4)).toEqual([
      { type: 'set', key: 'd', value: 0 },
      { type: 'delete', key: 'c', reason: 'evicted' },
    ]);
    expect([cache.size, cache.stats.evictions]).toEqual([3, 1]);
  });

  it('walks over no collection for an operation on one key', () => {
    const { cache } = observedCache({ maxEntries: 2, ttl: 10 });
    const entries = Object.values(cache).filter((field) => field instanceof Map);
    const walk = jest.fn(() => [].values());
    const walkers = ['keys', 'values', 'entries', 'forEach', Symbol.iterator];
    for (const map of entries) for (const name of walkers) Object.assign(map, { [name]: walk });
    for (const key of ['a', 'b', 'c']) cache.setCache(key, 0);
    cache.getCache('b');
    cache.clearCache('c');
    jest.advanceTimersByTime(10);
    expect(walk).not.toHaveBeenCalled();
    cache.clearWhere(() => true);
    expect(walk).toHaveBeenCalled();
  });
});

describe('ttl', () => {
  it('expires an entry on time and unasked, however often it was read', () => {
    const { cache, changes } = observedCache({ ttl: 100 });
    cache.setCache('a', 1);
    jest.advanceTimersByTime(99);
    expect(cache.getCache('a')).toBe(1);
    jest.advanceTimersByTime(1);
    expect(changes.slice(1)).toEqual([{ type: 'delete', key: 'a', reason: 'expired' }]);
  });

  it('starts anew on an overwrite, and yields to the ttl of an entry', () => {
    const { cache } = observedCache({ ttl: 100 });
    cache.setCache('again', 1);
    cache.setCache('short', 1, { ttl: 10 });
    cache.setCache('lasting', 1, { ttl: Infinity });
    jest.advanceTimersByTime(60);
    cache.setCache('again', 2);
    jest.advanceTimersByTime(60);
    expect(['again', 'short', 'lasting'].map((key) => cache.getCache(key))).toEqual([
      2,
      undefined,
      1,
    ]);
  });

  it('lasts longer than one timer can', () => {
    const { cache, changes } = observedCache({ ttl: YEAR });
    cache.setCache('a', 1);
    jest.advanceTimersByTime(YEAR - 1);
    expect(changes).toHaveLength(1);
    jest.advanceTimersByTime(1);
    expect(changes).toHaveLength(2);
  });

  it('holds when timers are late', () => {
    const { cache, changes } = observedCache({ ttl: 100 });
    for (const key of ['a', 'b', 'c']) cache.setCache(key, 1);
    oversleep(100);
    expect([cache.getCache('a'), cache.hasCache('b'), cache.size]).toEqual([undefined, false, 0]);
    jest.runAllTimers();
    expect(changes.filter(({ type }) => type === 'delete')).toHaveLength(3);
  });

  it('does not count an entry as evicted that had expired', () => {
    const { cache, changes } = observedCache({ maxEntries: 1, ttl: 100 });
    cache.setCache('a', 1);
    oversleep(100);
    cache.setCache('b', 1);
    expect(changes.at(-1)).toEqual({ type: 'delete', key: 'a', reason: 'expired' });
    expect(cache.stats.evictions).toBe(0);
  });

  it('leaves no timer behind an entry or an injector', () => {
    const { cache, injector } = observedCache({ maxEntries: 2, ttl: 100 });
    const timers = jest.getTimerCount();
    for (const key of ['a', 'a', 'b', 'c']) cache.setCache(key, 1);
    cache.clearCache('b');
    expect(jest.getTimerCount()).toBe(timers + 1);
    injector.destroy();
    cache.setCache('late', 1);
    expect(jest.getTimerCount()).toBe(timers);
  });

  it("waits outside Angular's zone, which a server render would wait for, and publishes inside", () => {
    let place = 'nowhere';
    const enter = (name: string) => (work: () => unknown) => {
      const outer = place;
      place = name;
      const result = work();
      place = outer;
      return result;
    };
    const zone = { run: enter('inside'), runOutsideAngular: enter('outside') };
    const { cache } = observedCache({ ttl: 100 }, { provide: NgZone, useValue: zone });
    const places: string[] = [];
    const start = setTimeout;
    const spy = jest.spyOn(globalThis, 'setTimeout').mockImplementation((work, delay) => {
      places.push(`timer ${place}`);
      return start(work, delay);
    });
    cache.setCache('a', 1);
    spy.mockRestore();
    cache.changes$.subscribe(() => places.push(`change ${place}`));
    jest.advanceTimersByTime(100);
    expect(places).toEqual(['timer outside', 'change inside']);
  });
});

describe('a limit that makes no sense', () => {
  it.each([
    [{ maxEntries: 0 }, 'maxEntries is 0'],
    [{ maxEntries: 1.5 }, 'maxEntries is 1.5'],
    [{ maxEntries: '10' }, 'maxEntries is "10"'],
    [{ ttl: -1 }, 'ttl is -1'],
    [{ ttl: NaN }, 'ttl is NaN'],
    [{ maxModules: null }, 'maxModules is null'],
    [{ maxEntrys: 1 }, 'no option "maxEntrys"'],
    [100, 'must be an object, but is 100'],
  ])('is refused by withLimits: %j', (limits, message) => {
    expect(() => withLimits(limits as never)).toThrow(message);
  });

  it.each([
    [{ ttl: 0 }, 'ttl is 0'],
    [{ tll: 5 }, 'setCache has no option "tll"'],
    [5000, 'must be an object, but is 5000'],
  ])('is refused by setCache, which keeps the old value: %j', (options, message) => {
    const { cache } = observedCache();
    cache.setCache('a', 'old');
    expect(() => cache.setCache('a', 'new', options as never)).toThrow(message);
    expect(cache.getCache('a')).toBe('old');
  });
});
