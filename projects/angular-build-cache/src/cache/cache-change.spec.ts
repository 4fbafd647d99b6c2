import type { Observable } from 'rxjs';
import { observedCache } from '../../testing/instances/observed-cache';

function collect<T>(stream: Observable<T>): (T | 'complete')[] {
  const seen: (T | 'complete')[] = [];
  stream.subscribe({ next: (value) => seen.push(value), complete: () => seen.push('complete') });
  return seen;
}

describe('changes$', () => {
  it('publishes each change once and synchronously', () => {
    const { cache, changes } = observedCache();
    cache.setCache('a', 1);
    cache.setCache('b', 2);
    cache.clearCache('a');
    cache.clearAllCache();
    expect(changes).toEqual([
      { type: 'set', key: 'a', value: 1 },
      { type: 'set', key: 'b', value: 2 },
      { type: 'delete', key: 'a', reason: 'cleared' },
      { type: 'clear' },
    ]);
  });

  it('publishes a change after it is made', () => {
    const { cache } = observedCache();
    const seen: unknown[] = [];
    cache.changes$.subscribe(() => seen.push(cache.getCache('a')));
    cache.setCache('a', 1);
    cache.clearCache('a');
    cache.setCache('a', 2);
    cache.clearAllCache();
    expect(seen).toEqual([1, undefined, 2, undefined]);
  });

  it('publishes nothing for a read, or for clearing what is not there', () => {
    const { cache, changes } = observedCache();
    cache.clearAllCache();
    cache.setCache('a', 1);
    cache.getCache('a');
    cache.getCache('b');
    cache.clearCache('b');
    cache.clearWhere(() => false);
    expect(changes).toHaveLength(1);
  });

  it('keeps the order for all when a subscriber changes the cache', () => {
    const { cache, changes } = observedCache();
    cache.changes$.subscribe(({ type }) => type === 'set' && cache.clearCache('a'));
    const later = collect(cache.changes$);
    cache.setCache('a', 1);
    expect(changes.map(({ type }) => type)).toEqual(['set', 'delete']);
    expect(later).toEqual(changes);
  });

  it('goes on after a subscriber throws', () => {
    // RxJS reports the error from a timer.
    jest.useFakeTimers();
    const { cache } = observedCache();
    cache.changes$.subscribe(() => {
      throw new Error('careless');
    });
    const later = collect(cache.changes$);
    cache.setCache('a', 1);
    cache.setCache('b', 2);
    jest.useRealTimers();
    expect(later).toHaveLength(2);
  });
});

describe('watch', () => {
  it('gives the value at the time of subscribing, then each change of that key', () => {
    const { cache } = observedCache();
    const stream = cache.watch('a');
    cache.setCache('a', 1);
    const seen = collect(stream);
    cache.setCache('b', 0);
    cache.setCache('a', 2);
    cache.clearCache('a');
    cache.clearAllCache();
    cache.setCache('a', 3);
    cache.clearAllCache();
    expect(seen).toEqual([1, 2, undefined, 3, undefined]);
  });

  it('does not replay older changes to one who subscribes while they are published', () => {
    const { cache } = observedCache();
    let seen: unknown[] = [];
    cache.watch('start').subscribe((started) => {
      if (!started) return;
      cache.setCache('a', 1);
      cache.setCache('a', 2);
      seen = collect(cache.watch('a'));
    });
    cache.setCache('start', true);
    expect(seen).toEqual([2]);
  });

  it('sees a change that its subscriber makes on the first value', () => {
    const { cache } = observedCache();
    const seen: unknown[] = [];
    cache.watch('a').subscribe((value) => {
      seen.push(value);
      if (value === undefined) cache.setCache('a', 'filled');
    });
    expect(seen).toEqual([undefined, 'filled']);
  });
});

it('completes both streams with the injector, for late subscribers too', () => {
  const { cache, injector } = observedCache();
  cache.setCache('a', 1);
  const early = [collect(cache.changes$), collect(cache.watch('a'))];
  injector.destroy();
  const late = [collect(cache.changes$), collect(cache.watch('a'))];
  expect(early).toEqual([['complete'], [1, 'complete']]);
  expect(late).toEqual(early);
});
