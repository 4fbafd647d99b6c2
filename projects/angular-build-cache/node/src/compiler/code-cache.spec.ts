import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { LIGHT } from '../../../testing/apps/light-typings';
import { scratchFolder, scratchProjectWith, writeFiles } from '../../../testing/disk/scratch';
import { BIN, startNode } from '../../../testing/processes/processes';
import { component } from '../../../testing/stories/sources';
import { CodeCache } from './code-cache';

/** As a new process would. */
function run(folder: string, body: string) {
  const cache = new CodeCache(folder);
  const result = cache.compileFunction(['a'], body, 'a.js')(3);
  cache.save();
  return result;
}

const filesIn = (folder: string) => readdirSync(folder).map((name) => join(folder, name));

/** How many files some work writes again. */
async function rewrittenBy(folder: string, work: () => unknown) {
  const files = filesIn(folder);
  for (const path of files) utimesSync(path, 0, 0);
  await work();
  return files.filter((path) => statSync(path).mtimeMs > 0).length;
}

let folder: string;
beforeEach(() => (folder = join(scratchFolder(), 'code')));

it('compiles a function once', async () => {
  expect(run(folder, 'return a + 1 // one more')).toBe(4);
  expect(filesIn(folder)).toHaveLength(1);
  const again = () => expect(run(folder, 'return a + 1 // one more')).toBe(4);
  expect(await rewrittenBy(folder, again)).toBe(0);
});

it('tells texts of one length apart', () => {
  expect([run(folder, 'return a + 1'), run(folder, 'return a - 1')]).toEqual([4, 2]);
});

it.each([
  ['cut short', (bytes: Buffer) => bytes.subarray(0, -9)],
  ['changed', (bytes: Buffer) => bytes.fill(7, bytes.length - 60)],
  ['empty', () => ''],
])('replaces a file that is %s', async (_, damage) => {
  run(folder, 'return a * 2');
  const [path] = filesIn(folder);
  writeFileSync(path, damage(readFileSync(path)));
  expect(await rewrittenBy(folder, () => expect(run(folder, 'return a * 2')).toBe(6))).toBe(1);
});

it('neither reads nor writes a folder that is open to others', () => {
  // The bytecode of one text in the place of another's shows whether it is read.
  run(folder, 'return a + 5');
  const [planted] = filesIn(folder);
  run(folder, 'return a - 5');
  writeFileSync(planted, readFileSync(filesIn(folder).find((it) => it !== planted)!));
  const under = (name: string) =>
    new CodeCache(folder).compileFunction(['a'], 'return a + 5', name);
  expect(under('closed.js')(3)).toBe(-2);

  chmodSync(folder, 0o777);
  expect(under('open.js')(3)).toBe(8);
  run(folder, 'return a + 6');
  expect(filesIn(folder)).toHaveLength(2);
});

it('does without a folder that is a link, or cannot be made', () => {
  const top = scratchFolder();
  mkdirSync(join(top, 'target'), { mode: 0o700 });
  symlinkSync(join(top, 'target'), join(top, 'link'));
  writeFileSync(join(top, 'file'), '');
  expect(['link', 'file/code'].map((it) => run(join(top, it), 'return a'))).toEqual([3, 3]);
  expect(filesIn(join(top, 'target'))).toEqual([]);
});

it('serves the command, unless that is turned off', async () => {
  const root = scratchProjectWith({
    ...LIGHT.sources,
    'tsconfig.json': JSON.stringify({ ...LIGHT.tsconfig, files: ['card.ts'] }),
  });
  const TMPDIR = scratchFolder();
  const ownFolders = () => filesIn(TMPDIR).filter((it) => it.includes('angular-build-cache-code'));
  async function buildWith(text: string, env = {}) {
    writeFiles(root, { 'card.ts': component('Card', `template: '${text}'`) });
    const { ended } = startNode([BIN, 'build'], root, { TMPDIR, ...env });
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
    expect(readFileSync(join(root, 'card.js'), 'utf8')).toContain(text);
  }

  await buildWith('First', { NODE_DISABLE_COMPILE_CACHE: '1' });
  expect(ownFolders()).toEqual([]);
  await buildWith('Second');
  // TypeScript, and the checker with the hooks.
  expect(ownFolders().flatMap(filesIn)).toHaveLength(2);
  expect(await rewrittenBy(ownFolders()[0], () => buildWith('Third'))).toBe(0);
  expect(ownFolders().flatMap(filesIn)).toHaveLength(2);
});
