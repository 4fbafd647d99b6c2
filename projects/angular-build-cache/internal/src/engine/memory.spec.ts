import { withLimits } from 'angular-build-cache';
import { serialize } from 'node:v8';
import { PLAIN, PLAIN_TSCONFIG as tsconfig } from '../../../testing/apps/small-app';
import { scratchProject } from '../../../testing/disk/scratch';
import { startInstance } from '../../../testing/instances/instance';
import { warmApi } from '../../../testing/instances/warm-api';
import { cleanBuild, differences } from '../../../testing/reference/clean-build';
import { History } from './memory';

const root = scratchProject();
const compiler = () => warmApi.withAngularCompiler({ root });

describe('records in memory', () => {
  it('stop growing under edits and renames, while values of setCache stay', async () => {
    const { build, cache } = startInstance(compiler());
    const histories = new Map<string, History>();
    cache.changes$.subscribe((change) => {
      if (change.type === 'delete') histories.delete(change.key);
      if (change.type === 'set' && change.value instanceof History) {
        histories.set(change.key, change.value);
      }
    });
    const mine = { 'rate.ts': {}, 'build:mine': [] };
    for (const [key, value] of Object.entries(mine)) cache.setCache(key, value);

    const sizes: number[] = [];
    for (let edit = 100; edit < 172; edit++) {
      const edited = { 'rate.ts': `export const rate = ${edit};`, [`new-${edit}.ts`]: '' };
      await build({ ...PLAIN, ...edited }, { tsconfig });
      sizes.push(serialize([...histories.values()]).length);
    }
    const [early, middle, late] = [sizes[5], sizes[35], sizes[71]];
    expect(middle).toBeGreaterThan(2 * early);
    expect(late).toBeLessThan(1.1 * middle);
    for (const [key, value] of Object.entries(mine)) expect(cache.getCache(key)).toBe(value);
  });

  it('go with clearAllCache', async () => {
    const { build, cache } = startInstance(compiler());
    await build(PLAIN, { tsconfig });
    expect((await build(PLAIN, { tsconfig })).compiled).toEqual([]);
    cache.clearAllCache();
    expect((await build(PLAIN, { tsconfig })).reused).toEqual([]);
  });

  it.each([1, 3])('may be evicted at %i entries without harm to the result', async (maxEntries) => {
    const { build, cache } = startInstance(compiler(), withLimits({ maxEntries }));
    for (const rate of ['2', `'two'`, '3', '2']) {
      const sources = { ...PLAIN, 'rate.ts': `export const rate = ${rate};` };
      const result = await build(sources, { tsconfig });
      expect(differences(result, cleanBuild(root, sources, tsconfig))).toEqual([]);
    }
    expect(cache.size).toBe(maxEntries);
  });
});
