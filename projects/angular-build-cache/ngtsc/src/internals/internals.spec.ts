import { NgCompiler } from '@angular/compiler-cli/private/migrations';
import type ts from 'typescript';
import { APP, APP_TSCONFIG } from '../../../testing/apps/small-app';
import { scratchProject } from '../../../testing/disk/scratch';
import { startInstance } from '../../../testing/instances/instance';
import { warmApi } from '../../../testing/instances/warm-api';
import { cleanBuild, differences } from '../../../testing/reference/clean-build';
import { Workspace } from '../workspace';

interface Compilation {
  traitCompiler: { fileToClasses: Map<unknown, unknown> };
}

/** Works as a map does, and is none. */
const likeMap = <T extends object>(map: T) =>
  new Proxy({} as T, {
    get: (_, name) => (Reflect.get(map, name) as () => unknown).bind(map),
  });

const root = scratchProject();
const BROKEN = { ...APP, 'badge.html': '{{ nope }}' };
const [clean, cleanBroken] = [APP, BROKEN].map((it) => cleanBuild(root, it, APP_TSCONFIG));

const prototype = NgCompiler.prototype as unknown as Record<string, () => Compilation>;
const original = Object.getOwnPropertyDescriptors(prototype);
afterEach(() => {
  Object.defineProperties(prototype, original);
  jest.restoreAllMocks();
});

async function expectWholeBuilds(cause: string): Promise<void> {
  const { build, warnings } = startInstance(warmApi.withAngularCompiler({ root }));
  const result = await build(APP);
  expect(differences(result, clean)).toEqual([]);
  expect(result.reasons['view.ts'].kind).toBe('uncached');
  expect(differences(await build(BROKEN), cleanBroken)).toEqual([]);
  expect(differences(await build(APP), clean)).toEqual([]);
  expect(warnings()).toEqual([expect.stringContaining(cause)]);
}

describe('a compiler whose internals have changed shape', () => {
  it.each([
    ['a method is gone', { getMeta: undefined }, 'NgCompiler.getMeta'],
    [
      'a method gives something else',
      {
        ensureAnalyzed() {
          const compilation = original['ensureAnalyzed'].value!.call(this);
          const { traitCompiler } = compilation;
          traitCompiler.fileToClasses = likeMap(traitCompiler.fileToClasses);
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
    Object.assign(prototype, methods);
    await expectWholeBuilds(cause);
  });

  it("gives right results and one warning when a method of TypeScript's program is gone", async () => {
    const { parse } = Workspace.prototype;
    jest.spyOn(Workspace.prototype, 'parse').mockImplementation(function (
      this: Workspace,
      ...args
    ): ts.Program {
      return Object.assign(parse.apply(this, args), { getSymlinkCache: undefined });
    });
    await expectWholeBuilds('getSymlinkCache');
  });
});
