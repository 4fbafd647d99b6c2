import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Stages } from '../../../../testing/cli/stages';
import { scratchFolder, settle, writeFiles } from '../../../../testing/disk/scratch';
import type { Transformation } from '../internals/shapes';

const FILE = 'node_modules/kit/kit.mjs';
const SOURCE = 'ɵɵngDeclareComponent(1)';

/** Each `link` is that of a new process, whose linker marks its result with `mark`. */
async function checkout(dir = scratchFolder()) {
  const root = scratchFolder();
  writeFiles(root, { [FILE]: SOURCE });
  await settle();
  const link = (mark: string, how: Partial<Transformation> = {}, env = {}) =>
    new Stages(root, dir, env).transform(FILE, (source) => `${mark} ${source}`, how);
  return { root, dir, link };
}

it('gives another checkout the result, whatever variables say how to run', async () => {
  const { dir, link } = await checkout();
  await link('first');
  const other = await checkout(dir);
  expect(await other.link('second', {}, { NG_BUILD_MAX_WORKERS: '1' })).toBe(`first ${SOURCE}`);
});

it.each<[string, Partial<Transformation>, object]>([
  ['a variable that picks the linker', {}, { NG_BUILD_BABEL_LINKER: '1' }],
  ['a variable that it has never heard of', {}, { NG_BUILD_NOVELTY: '1' }],
  ['other options', { options: { advancedOptimizations: true } }, {}],
  ['side effects', { hasSideEffects: async () => true }, {}],
  ['coverage', { instrumentsForCoverage: true }, {}],
])('runs the stage again for %s', async (_, how, env) => {
  const { link } = await checkout();
  await link('first');
  expect(await link('second', how, env)).toBe(`second ${SOURCE}`);
});

it('takes no result from the cache of the CLI, where other variables may have put it', async () => {
  const { link } = await checkout();
  expect(await link('of the CLI', { compute: async () => Buffer.from('fresh') })).toBe('fresh');
});

it.each(['saved', 'deleted'])(
  'stores no result for a file that was %s while the CLI read it',
  async (fate) => {
    const { root, dir, link } = await checkout();
    await new Stages(root, dir).transform(FILE, () => {
      if (fate === 'saved') writeFiles(root, { [FILE]: SOURCE });
      else rmSync(join(root, FILE));
      return 'of another text';
    });
    writeFiles(root, { [FILE]: SOURCE });
    expect(await link('second')).toBe(`second ${SOURCE}`);
  },
);
