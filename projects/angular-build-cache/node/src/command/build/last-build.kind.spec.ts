import { Builder } from 'angular-build-cache/internal';
import { readdirSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { plainOnDisk } from '../../../../testing/apps/small-app';
import { filesUnder } from '../../../../testing/disk/on-disk';
import { scratchProjectWith, settle, writeFiles } from '../../../../testing/disk/scratch';
import { cacheOf, command } from '../../../../testing/processes/command';
import { ngc } from '../../../../testing/reference/ngc';
import { serve } from '../../../../testing/servers/loopback';
import { Shelf } from '../../../../testing/servers/shelf';
import { storedValues } from '../../../../testing/stores/stored-values';

const FILES = {
  ...plainOnDisk({ declaration: true }, { files: ['main.ts'] }),
  'main.ts': `import { a } from './a';\nimport { k } from 'kit';\nexport const all = [a, k];`,
  'a/index.ts': 'export const a = 1;',
  'one/index.d.ts': 'export declare const k: 1;',
  'two/index.d.ts': 'export declare const k: 1;',
  'node_modules/.keep': '',
};

async function build(root: string, flags: string[] = [], env = {}, codeVersion?: string) {
  const planning = jest.spyOn(Builder.prototype, 'build');
  let planned = false;
  planning.mockImplementation(function (this: Builder, ...args) {
    planned = true;
    planning.mockRestore();
    return this.build(...args);
  });
  const args = ['build', '-p', root, '--cache-dir', cacheOf(root), '--json', ...flags];
  const { stdout, stderr } = await command(args, { env }, codeVersion);
  return { planned, stderr, result: stdout && JSON.parse(stdout) };
}

async function builtProject(): Promise<string> {
  const root = scratchProjectWith(FILES);
  symlinkSync('../one', join(root, 'node_modules/kit'));
  await build(root);
  return root;
}

it('reports without planning what planning would, and names no absolute path', async () => {
  const root = await builtProject();
  const recalled = await build(root);
  expect(recalled.planned).toBe(false);
  expect(await build(root, [], {}, 'other code')).toEqual({ ...recalled, planned: true });
  expect([...(await storedValues(cacheOf(root))).values()].join()).not.toContain(root);
});

it.each<[string, (root: string) => void]>([
  [
    'an edit that keeps size and time',
    (root) => {
      const { atime, mtime } = statSync(join(root, 'a/index.ts'));
      writeFiles(root, { 'a/index.ts': 'export const a = 2;' });
      utimesSync(join(root, 'a/index.ts'), atime, mtime);
    },
  ],
  ['a file that was absent', (root) => writeFiles(root, { 'a.ts': 'export const a = "";' })],
  [
    'a link that leads elsewhere',
    (root) => {
      rmSync(join(root, 'node_modules/kit'));
      symlinkSync('../two', join(root, 'node_modules/kit'));
    },
  ],
  ['a deleted output', (root) => rmSync(join(root, 'out/main.js'))],
  ['an altered output', (root) => writeFiles(root, { 'out/main.js': '' })],
  [
    'other options',
    (root) =>
      writeFiles(
        root,
        plainOnDisk({ declaration: true, removeComments: true }, { files: ['main.ts'] }),
      ),
  ],
])('plans after %s, and then not again', async (_, change) => {
  const root = await builtProject();
  change(root);
  expect((await build(root)).planned).toBe(true);
  expect(filesUnder(root)).toEqual(ngc(root).outputs);
  expect((await build(root)).planned).toBe(false);
});

it('plans when a pack is lost or damaged', async () => {
  const root = await builtProject();
  const packWith = async (text: string) =>
    `${[...(await storedValues(cacheOf(root)))].find(([, json]) => json.includes(text))![0]}.pack`;
  rmSync(join(cacheOf(root), await packWith('export const a = 1')));
  expect((await build(root)).result.compiled).toContain('a/index.ts');
  writeFiles(cacheOf(root), { [await packWith('export const a = 1')]: 'junk' });
  expect((await build(root)).stderr).toContain('damaged');

  for (const name of readdirSync(cacheOf(root))) writeFiles(cacheOf(root), { [name]: '' });
  expect((await build(root)).result.reused).toEqual([]);
});

it.each<[string, string[], object]>([
  ['--verify', ['--verify'], {}],
  ['a lower limit', ['--max-modules', '1'], {}],
  ['other include paths', ['--include-path', 'theme'], {}],
  ['another SASS_PATH', [], { SASS_PATH: 'theme' }],
])('plans with %s', async (_, flags, env) => {
  expect((await build(await builtProject(), flags, env)).planned).toBe(true);
});

it('warns of bad bytes that are read as the same text', async () => {
  const root = await builtProject();
  writeFiles(root, { 'a/index.ts': 'export const a = 1; // \uFFFD' });
  await build(root);
  writeFiles(root, { 'a/index.ts': Buffer.from('export const a = 1; // \xff', 'latin1') });
  for (let turn = 0; turn < 2; turn++) {
    expect((await build(root)).result.diagnostics).toMatchObject([{ code: 'TS1490' }]);
  }
  writeFiles(root, { 'a/index.ts': 'export const a = 1; // \uFFFD' });
  expect((await build(root)).result.diagnostics).toEqual([]);
});

it('writes its outputs again after a watcher has written others from records', async () => {
  const root = await builtProject();
  const [first, other] = [FILES['a/index.ts'], 'export const a = 2;'];
  for (const text of [other, first]) {
    writeFiles(root, { 'a/index.ts': text });
    await build(root);
  }
  writeFiles(root, { 'a/index.ts': other });
  const watcher = build(root, ['--watch']);
  while (!filesUnder(root)['out/a/index.js'].includes('2')) await settle();
  process.emit('SIGINT');
  await watcher;

  writeFiles(root, { 'a/index.ts': first });
  await build(root);
  expect(filesUnder(root)).toEqual(ngc(root).outputs);
});

it('fills a writable remote that lacks the records, and spares a read-only one', async () => {
  const [root, shelf] = [await builtProject(), new Shelf()];
  const remote = ['--remote', await serve(shelf.listener)];
  expect((await build(root, remote)).planned).toBe(false);
  expect(shelf.requests).toEqual([]);

  await build(root, [...remote, '--remote-write']);
  rmSync(cacheOf(root), { recursive: true });
  expect((await build(root, remote)).result.compiled).toEqual([]);
});
