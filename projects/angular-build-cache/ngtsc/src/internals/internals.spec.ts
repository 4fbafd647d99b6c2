import { NgCompiler } from '@angular/compiler-cli/private/migrations';
import { cleanBuild, differences } from '../../../testing/clean-build';
import { startInstance } from '../../../testing/instance';
import { scratchProject } from '../../../testing/scratch';
import { APP, APP_TSCONFIG } from '../../../testing/small-app';
import { warmApi } from '../../../testing/warm-api';

interface Compilation {
  traitCompiler: { getAnalyzedRecords(): Iterable<unknown> };
}

const root = scratchProject();
const BROKEN = { ...APP, 'badge.html': '{{ nope }}' };
const [clean, cleanBroken] = [APP, BROKEN].map((it) => cleanBuild(root, it, APP_TSCONFIG));

const prototype = NgCompiler.prototype as unknown as Record<string, () => Compilation>;
const original = Object.getOwnPropertyDescriptors(prototype);
afterEach(() => Object.defineProperties(prototype, original));

describe('a compiler whose internals have changed shape', () => {
  it.each([
    ['a method is gone', { getMeta: undefined }, 'NgCompiler.getMeta'],
    [
      'a method gives something else',
      {
        ensureAnalyzed() {
          const compilation = original['ensureAnalyzed'].value!.call(this);
          const records = [...compilation.traitCompiler.getAnalyzedRecords()];
          compilation.traitCompiler.getAnalyzedRecords = () => records;
          return compilation;
        },
      },
      'analysed records',
    ],
    [
      'a method throws',
      {
        getTemplateDiagnosticsForFile() {
          throw new TypeError('takes other arguments now');
        },
      },
      'takes other arguments now',
    ],
  ])('gives right results and one warning when %s', async (_, methods, cause) => {
    const { build, warnings } = startInstance(warmApi.withAngularCompiler({ root }));
    Object.assign(prototype, methods);
    const result = await build(APP);
    expect(differences(result, clean)).toEqual([]);
    expect(result.reasons['view.ts'].kind).toBe('uncached');
    expect(differences(await build(BROKEN), cleanBroken)).toEqual([]);
    expect(differences(await build(APP), clean)).toEqual([]);
    expect(warnings()).toEqual([expect.stringContaining(cause)]);
  });
});
