import { TestBed } from '@angular/core/testing';
import { AngularBuildCacheService } from 'angular-build-cache';
import { observedCache, pending } from '../../testing/instances/observed-cache';

describe('AngularBuildCacheService', () => {
  it('needs no provider call', () => {
    TestBed.inject(AngularBuildCacheService).setCache('a', 1);
    expect(TestBed.inject(AngularBuildCacheService).getCache('a')).toBe(1);
  });

  it('shares nothing between injectors', () => {
    const [first, second] = [observedCache(), observedCache()];
    first.cache.setCache('a', 1);
    first.cache.getCache('a');
    expect([second.cache.size, second.cache.stats.hits, second.changes]).toEqual([0, 0, []]);
  });

  it('stores, overwrites and clears', () => {
    const { cache } = observedCache();
    cache.setCache('a', 1);
    cache.setCache('a', 2);
    cache.setCache('b', 3);
    expect([cache.getCache('a'), cache.size]).toEqual([2, 2]);
    cache.clearCache('a');
    cache.clearCache('absent');
    expect([cache.getCache('a'), cache.getCache('b')]).toEqual([undefined, 3]);
    cache.clearAllCache();
    expect([cache.hasCache('b'), cache.size]).toEqual([false, 0]);
  });

  it.each([[null], [undefined], [NaN], [0], [''], [() => 1], [Promise.resolve()], [{}]])(
    'gives back the very value %p, and tells it from a miss',
    (value) => {
      const { cache } = observedCache();
      expect(cache.hasCache('a')).toBe(false);
      cache.setCache('a', value);
      expect(cache.getCache('a')).toBe(value);
      expect(cache.hasCache('a')).toBe(true);
    },
  );

  it.each(['', '__proto__', 'constructor', ' ', '\0'])('takes %j as a key', (key) => {
    const { cache } = observedCache();
    expect(cache.getCache(key)).toBeUndefined();
    cache.setCache(key, 1);
    expect([cache.getCache(key), cache.size]).toEqual([1, 1]);
  });

  it.each(['setCache', 'getCache', 'hasCache', 'clearCache', 'getOrCompute', 'watch'] as const)(
    'names %s and the value when a key is not a string',
    (method) => {
      const { cache } = observedCache();
      const cyclic: Record<string, unknown> = {};
      cyclic['self'] = cyclic;
      const shown = new Map<unknown, string>([
        [7, '7'],
        [null, 'null'],
        [undefined, 'undefined'],
        [Symbol('s'), 'Symbol(s)'],
        [{ id: 1 }, '{"id":1}'],
        [cyclic, 'an object'],
      ]);
      for (const [key, text] of shown) {
        const call = () => cache[method](key as never, (() => 1) as never);
        expect(call).toThrow(TypeError);
        expect(call).toThrow(`${method} must be a string, but is ${text}.`);
      }
    },
  );

  it('refuses a callback that is not a function, even where it would not be called', () => {
    const { cache } = observedCache();
    expect(() => cache.clearWhere('a' as never)).toThrow(/clearWhere needs a function.*"a"/);
    cache.setCache('a', 1);
    expect(() => cache.getOrCompute('a', 2 as never)).toThrow(/getOrCompute needs a function.*2/);
  });

  it('clears the keys that match, and counts them', () => {
    const { cache } = observedCache();
    for (const key of ['a:1', 'b:1', 'a:2']) cache.setCache(key, 0);
    expect(cache.clearWhere((key) => key.startsWith('a:'))).toBe(2);
    expect([cache.size, cache.hasCache('b:1')]).toEqual([1, true]);
  });

  it('counts reads, but not hasCache or watch', () => {
    const { cache } = observedCache();
    const before = cache.stats;
    cache.setCache('a', undefined);
    for (const key of ['a', 'a', 'b']) {
      cache.getCache(key);
      cache.hasCache(key);
      cache.watch(key).subscribe();
    }
    expect(cache.stats).toEqual({ hits: 2, misses: 1, evictions: 0 });
    expect(before.hits).toBe(0);
  });
});

describe('getOrCompute', () => {
  it('gives concurrent callers one computation, and stores its result', async () => {
    const { cache } = observedCache();
    const { compute, resolve } = pending<string>();
    const calls = [cache.getOrCompute('a', compute), cache.getOrCompute('a', compute)];
    expect(cache.hasCache('a')).toBe(false);
    resolve('done');
    expect(await Promise.all(calls)).toEqual(['done', 'done']);
    expect(await cache.getOrCompute('a', compute)).toBe('done');
    expect(compute).toHaveBeenCalledTimes(1);
  });

  it('takes a stored undefined as a hit', async () => {
    const { cache } = observedCache();
    cache.setCache('a', undefined);
    expect(await cache.getOrCompute('a', () => 'computed')).toBeUndefined();
  });

  it('keeps no failure, whether thrown or rejected', async () => {
    const { cache, changes } = observedCache();
    const failure = new Error('no');
    const throwing = () => {
      throw failure;
    };
    await expect(cache.getOrCompute('a', throwing)).rejects.toBe(failure);
    await expect(cache.getOrCompute('a', () => Promise.reject(failure))).rejects.toBe(failure);
    expect(changes).toEqual([]);
    expect(await cache.getOrCompute('a', () => 1)).toBe(1);
  });

  it.each<[string, (cache: AngularBuildCacheService) => unknown, unknown]>([
    ['clearCache', (cache) => cache.clearCache('a'), undefined],
    ['clearAllCache', (cache) => cache.clearAllCache(), undefined],
    ['clearWhere', (cache) => cache.clearWhere(() => true), undefined],
    ['setCache', (cache) => cache.setCache('a', 'newer'), 'newer'],
  ])('hands out a result that %s overtook, but does not store it', async (_, overtake, kept) => {
    const { cache } = observedCache();
    const { compute, resolve } = pending<string>();
    const call = cache.getOrCompute('a', compute);
    overtake(cache);
    resolve('late');
    expect([await call, cache.getCache('a')]).toEqual(['late', kept]);
  });

  it('keeps a newer computation when an overtaken one fails', async () => {
    const { cache } = observedCache();
    const [older, newer] = [pending<string>(), pending<string>()];
    const first = cache.getOrCompute('a', older.compute);
    cache.clearCache('a');
    const second = cache.getOrCompute('a', newer.compute);
    older.reject(new Error('late'));
    await expect(first).rejects.toThrow('late');
    newer.resolve('new');
    expect([await second, cache.getCache('a')]).toEqual(['new', 'new']);
  });
});
