import { TestBed } from '@angular/core/testing';
import {
  AngularBuildCacheService,
  type BuildCacheFeature,
  compileModules,
  ModuleCompilerService,
  provideBuildCache,
  withTransform,
} from 'angular-build-cache';

function services(...features: BuildCacheFeature[]) {
  if (features.length)
    TestBed.configureTestingModule({ providers: [provideBuildCache(...features)] });
  return {
    cache: TestBed.inject(AngularBuildCacheService),
    compiler: TestBed.inject(ModuleCompilerService),
  };
}

function counting() {
  const transform = jest.fn((source: string) => source.toUpperCase());
  return { transform, ...services(withTransform(transform)) };
}

describe('ModuleCompilerService.compile', () => {
  it('marks each source by default, and keeps it under the source text', () => {
    const { cache, compiler } = services();
    expect(compiler.compile(['a', ''])).toEqual({ a: 'compiled: a', '': 'compiled: ' });
    expect(cache.getCache('a')).toBe('compiled: a');
  });

  it('gives an empty object for an empty list', () => {
    expect(services().compiler.compile([])).toEqual({});
  });

  it('transforms a source once, until its key is cleared', () => {
    const { cache, compiler, transform } = counting();
    expect(compiler.compile(['a', 'a'])).toEqual({ a: 'A' });
    compiler.compile(['a']);
    expect(transform).toHaveBeenCalledTimes(1);
    cache.clearCache('a');
    compiler.compile(['a']);
    expect(transform).toHaveBeenCalledTimes(2);
  });

  it.each([42, null, undefined, {}])("leaves someone else's entry %p as it is", (value) => {
    const { cache, compiler, transform } = counting();
    cache.setCache('a', value);
    expect(compiler.compile(['a', 'a'])).toEqual({ a: 'A' });
    expect(transform).toHaveBeenCalledTimes(1);
    expect([cache.hasCache('a'), cache.getCache('a')]).toEqual([true, value]);
  });

  it.each([{ a: '' }, new Map([['a', '']])])('uses an entry of %p as given', (initial) => {
    const { cache, compiler, transform } = counting();
    cache.setCache('a', 'older');
    expect(compiler.compile(['a', 'b'], initial)).toEqual({ a: '', b: 'B' });
    expect(transform.mock.calls).toEqual([['b']]);
    expect(cache.getCache('a')).toBe('');
  });

  it('takes the names of built-in properties as sources like any other', () => {
    const outputs = services().compiler.compile(['__proto__', 'constructor'], {});
    expect(Object.entries(outputs)).toEqual([
      ['__proto__', 'compiled: __proto__'],
      ['constructor', 'compiled: constructor'],
    ]);
  });

  it('stores nothing for a module whose transform throws, and says which it was', () => {
    const cause = new SyntaxError('bad token');
    const transform = (source: string) => {
      if (source === 'b') throw cause;
      return source;
    };
    const { cache, compiler } = services(withTransform(transform));
    expect(() => compiler.compile(['a', 'b'])).toThrow(
      expect.objectContaining({ cause, message: expect.stringMatching(/index 1: bad token/) }),
    );
    expect([cache.hasCache('a'), cache.hasCache('b')]).toEqual([true, false]);
  });

  it('refuses a source or a result that is not a string', () => {
    const { compiler } = services(withTransform(() => 3 as never));
    expect(() => compiler.compile(['a', 7 as never])).toThrow(
      /modules\[1\] must be a string, but is 7/,
    );
    expect(() => compiler.compile('a' as never)).toThrow(/modules must be an array/);
    expect(() => compiler.compile(['a'])).toThrow(/its result must be a string, but is 3/);
    expect(() => withTransform('x' as never)).toThrow(/needs a function, but got "x"/);
  });

  it.each([['text'], [7], [['a']]])('refuses %j as the initial cache', (initial) => {
    expect(() => services().compiler.compile(['a'], initial as never)).toThrow(
      `initialCache must be an object or a Map, but is ${JSON.stringify(initial)}`,
    );
  });
});

describe('compileModules', () => {
  it('returns the outputs and a new cache, and changes no argument', () => {
    const initial = new Map([
      ['a', 'given'],
      ['unused', 'kept'],
    ]);
    const { outputs, cache } = compileModules(Object.freeze(['a', 'b', 'b']), initial);
    expect(outputs).toEqual({ a: 'given', b: 'compiled: b' });
    expect(Object.fromEntries(cache)).toEqual({ ...outputs, unused: 'kept' });
    expect(initial.size).toBe(2);
  });

  it('takes an object as the cache, and only its own entries', () => {
    const { outputs } = compileModules(['a', 'toString'], Object.freeze({ a: 'given' }));
    expect(Object.values(outputs)).toEqual(['given', 'compiled: toString']);
  });
});

describe('ModuleCompilerService.build', () => {
  it('names the feature to add when there is no compiler', async () => {
    await expect(services().compiler.build([])).rejects.toThrow(
      /withAngularCompiler.*withWorkerCompiler/,
    );
  });

  it('completes events$ with the injector', () => {
    const complete = jest.fn();
    services().compiler.events$.subscribe({ complete });
    TestBed.resetTestingModule();
    expect(complete).toHaveBeenCalled();
  });
});
