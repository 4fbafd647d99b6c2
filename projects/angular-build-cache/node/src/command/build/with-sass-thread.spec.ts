import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LIGHT } from '../../../../testing/apps/light-typings';
import { scratchProject, scratchProjectWith, writeFiles } from '../../../../testing/disk/scratch';
import { cacheOf } from '../../../../testing/processes/command';
import { BIN, startNode } from '../../../../testing/processes/processes';
import { cleanBuild } from '../../../../testing/reference/clean-build';
import { component } from '../../../../testing/stories/sources';

const NUMBERS = [...Array(20).keys()];
const sheets = (textOf: (n: number) => string) =>
  Object.fromEntries(NUMBERS.map((n) => [`sheet${n}.scss`, textOf(n)]));
const SHEETS = sheets((n) => `@use 'theme';\np { b { top: ${n}px; color: theme.$ink; } }`);
const SOURCES = {
  ...LIGHT.sources,
  'card.ts': component('Card', `template: '', styleUrls: ${JSON.stringify(Object.keys(SHEETS))}`),
};

const expected = (colour: string) =>
  cleanBuild(
    scratchProject(),
    { ...SOURCES, ...sheets((n) => `p b {\n  top: ${n}px;\n  color: ${colour};\n}`) },
    LIGHT.tsconfig,
  ).outputs['card.js'];

it('has many sheets compiled in a thread, with their errors and all that they read', async () => {
  const root = scratchProjectWith({
    ...SOURCES,
    ...SHEETS,
    'sheet7.scss': '\np { color: $nope; }',
    '_theme.scss': '$ink: red;',
    'tsconfig.json': JSON.stringify({ ...LIGHT.tsconfig, files: ['card.ts'] }),
    'report-threads.cjs': `process.on('worker', (thread) =>
      thread.on('message', (answers) => console.error(answers.filter(Boolean).length, 'from a thread')));`,
  });
  const build = async () => {
    const args = [BIN, 'build', '--cache-dir', cacheOf(root), '--json'];
    const { stdout, ...rest } = await startNode(['-r', './report-threads.cjs', ...args], root)
      .ended;
    return { ...rest, ...JSON.parse(stdout) };
  };
  const output = () => readFileSync(join(root, 'card.js'), 'utf8');

  expect(await build()).toMatchObject({
    status: 1,
    stderr: '19 from a thread\n',
    diagnostics: [{ path: 'sheet7.scss', line: 2, column: 12, message: 'Undefined variable.' }],
  });

  writeFiles(root, SHEETS);
  expect(await build()).toMatchObject({ status: 0, stderr: '' });
  expect(output()).toBe(expected('red'));

  writeFiles(root, { '_theme.scss': '$ink: blue;' });
  expect(await build()).toMatchObject({ status: 0, stderr: '20 from a thread\n', checked: [] });
  expect(output()).toBe(expected('blue'));
});
