import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { filesUnder } from '../../../testing/disk/on-disk';
import { scratchFolder, writeFiles } from '../../../testing/disk/scratch';
import { workspaceOf } from '../files/workspace';
import { DEFAULT_FOLDER, DefaultStore } from './default-folder';

const [KEY, OTHER_KEY] = ['a'.repeat(32), 'b'.repeat(32)];
const FORMER = '.angular/cache/angular-build-cache';
const ENTRY = new Map([[KEY, Buffer.from('new')]]);

it.each(['angular.json', 'nx.json'])('finds the workspace above a folder by its %s', (marker) => {
  const root = scratchFolder();
  writeFiles(root, { [marker]: '{}', 'apps/shop/package.json': '{}' });
  expect(workspaceOf(join(root, 'apps/shop'))).toBe(root);
});

it('takes the current folder where there is no workspace', () => {
  expect(workspaceOf(scratchFolder())).toBe(resolve('.'));
});

it('brings the folder back with its .gitignore', async () => {
  const store = new DefaultStore(scratchFolder());
  await store.write(ENTRY);
  rmSync(store.directory, { recursive: true });
  await store.write(ENTRY);
  expect(readFileSync(join(store.directory, '.gitignore'), 'utf8')).toBe('*\n');
});

it('takes the former folder over, and keeps its own where both have a key', async () => {
  const root = scratchFolder();
  writeFiles(root, {
    [`${FORMER}/${KEY}.pack`]: 'old',
    [`${FORMER}/${OTHER_KEY}.pack`]: 'moved',
    [`${DEFAULT_FOLDER}/${KEY}.pack`]: 'own',
  });
  const found = await new DefaultStore(root).read([KEY, OTHER_KEY]);
  expect([KEY, OTHER_KEY].map((key) => String(found.get(key)))).toEqual(['own', 'moved']);
  expect(existsSync(join(root, FORMER))).toBe(false);
});

it('leaves other files in the former folder', async () => {
  const root = scratchFolder();
  writeFiles(root, { [`${FORMER}/${KEY}.pack`]: 'old', [`${FORMER}/mine.txt`]: 'mine' });
  await new DefaultStore(root).list();
  expect(filesUnder(root, FORMER)).toEqual({ [`${FORMER}/mine.txt`]: 'mine' });
});
