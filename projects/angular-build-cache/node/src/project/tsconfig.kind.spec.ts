import { readProject } from 'angular-build-cache/node';
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, settle, writeFiles } from '../../../testing/disk/scratch';
import { forge } from '../../../testing/stores/stored-values';
import { readTsconfig } from '../command/build/read-tsconfig';
import { DiskStore } from '../store/disk-store';
import { LocalRecords } from '../store/local-records';

type Files = Record<string, string | null>;

/** Each call is that of a new process. */
function readerOf(path: string, store = new DiskStore(scratchFolder())) {
  const place = { path, cacheDirectory: store.directory };
  return { store, read: () => readTsconfig(new LocalRecords(store, undefined), place) };
}

// Each change must show in the next process, although that starts from the remembered reading.
it.each<[string, object, Files, Files?]>([
  ['a new file', {}, { 'src/deep/new.ts': '' }],
  ['a removed file', {}, { 'src/old.ts': null }, { 'src/old.ts': '' }],
  ['a folder that was absent', { include: ['src', 'later'] }, { 'later/new.ts': '' }],
  ['a file that was absent', { include: ['src', 'later.ts'] }, { 'later.ts': '' }],
  [
    'a new file above the root',
    { include: ['src', '../../ui'] },
    { '../../ui/b.ts': '' },
    { '../../ui/a.ts': '' },
  ],
  ['a new file in a hidden folder', { include: ['**/*', '.gen/*.ts'] }, { '.gen/new.ts': '' }],
  [
    'a new file in a package',
    { include: ['.', '${configDir}/node_modules/kit'] },
    { 'node_modules/kit/new.ts': '' },
  ],
  ['a new hidden file', { include: ['src', '*/.gen/*'] }, { 'src/.gen/new.ts': '' }],
  ['a new script', { compilerOptions: { allowJs: true } }, { 'src/new.js': '' }],
  [
    'a new JSON file',
    { compilerOptions: { module: 'preserve' }, include: ['src', 'src/*.json'] },
    { 'src/new.json': '{}' },
  ],
  [
    'an edit of what it extends',
    { extends: '../base' },
    { '../base.json': '{ "compilerOptions": { "strict": true } }' },
    { '../base.json': '{}' },
  ],
])('sees %s', async (_, tsconfig, change, more = {}) => {
  const root = join(scratchFolder(), 'apps/a-long-name');
  const path = join(root, 'tsconfig.json');
  const apply = (files: Files) =>
    Object.entries(files).forEach(([name, text]) =>
      text === null ? rmSync(join(root, name)) : writeFiles(root, { [name]: text }),
    );
  const { read } = readerOf(path);

  apply({ 'tsconfig.json': JSON.stringify(tsconfig), 'src/main.ts': '', ...more });
  await settle();
  const before = await read();
  apply(change);
  const { tsconfig: expected } = await readProject(path);
  expect(expected).not.toEqual(before);
  expect(await read()).toEqual(expected);
});

it('gives its record in the next process, under any name of the file', async () => {
  const root = scratchFolder();
  const text = '{ "compilerOptions": { "outDir": "out" } }';
  writeFiles(root, { 'a.json': text, 'b.json': text, 'main.ts': '' });
  await settle();
  const { store, read } = readerOf(join(root, 'a.json'));
  await read();
  await forge(store.directory, (json) => json.replace('./out', 'recorded'));
  const { compilerOptions, configFile } = await readerOf(join(root, 'b.json'), store).read();
  expect([compilerOptions, configFile]).toEqual([{ outDir: 'recorded' }, 'b.json']);
});

it('passes over links that dangle or form a loop', async () => {
  const root = scratchFolder();
  writeFiles(root, { 'tsconfig.json': '{}', 'main.ts': '' });
  symlinkSync('.', join(root, 'loop'));
  symlinkSync('gone.ts', join(root, 'dangling.ts'));
  const { files } = await readerOf(join(root, 'tsconfig.json')).read();
  expect(files).toEqual(['main.ts']);
});
