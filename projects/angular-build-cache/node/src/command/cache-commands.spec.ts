import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { plainOnDisk } from '../../../testing/apps/small-app';
import { filesUnder } from '../../../testing/disk/on-disk';
import { scratchFolder, scratchProjectWith, writeFiles } from '../../../testing/disk/scratch';
import { buildCommand, cacheOf, command } from '../../../testing/processes/command';

const run = (name: string, dir: string, ...flags: string[]) =>
  command([name, '--cache-dir', dir, ...flags]);

const packsIn = (dir: string) => readdirSync(dir).filter((name) => name.endsWith('.pack'));

const describeFiles = (dir: string) =>
  packsIn(dir)
    .map((name) => statSync(join(dir, name)))
    .map(({ size, mtimeMs }) => ({ size, mtimeMs }));

async function builtProject(...flags: string[]) {
  const root = scratchProjectWith(plainOnDisk());
  await buildCommand(root, ...flags);
  return { root, dir: cacheOf(root) };
}

it('shows size and contents, which is no use of the records', async () => {
  const { root, dir } = await builtProject();
  writeFiles(root, { 'rate.ts': 'export const rate = 3;' });
  await buildCommand(root);
  const files = describeFiles(dir);
  expect(JSON.parse((await run('stats', dir, '--json')).stdout)).toMatchObject({
    directory: dir,
    bytes: files.reduce((sum, { size }) => sum + size, 0),
    files: files.length,
    modules: 2,
    outputs: 3,
  });
  const { stdout } = await run('stats', dir);
  expect(stdout).toMatch(/Size +\d+\.\d KiB in \d+ files\n +Modules +2, with 3 compiled versions/);
  expect(describeFiles(dir)).toEqual(files);
});

it('keeps the folder within --max-cache-bytes', async () => {
  const { dir } = await builtProject('--max-cache-bytes', '1000');
  const bytes = readdirSync(dir).reduce((sum, name) => sum + statSync(join(dir, name)).size, 0);
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThanOrEqual(1000);
});

it('cleans away only what the store wrote', async () => {
  const { root, dir } = await builtProject();
  const count = packsIn(dir).length;
  const others = { 'notes.txt': '', 'git.pack': '', [`sub/${'a'.repeat(32)}.pack`]: '' };
  writeFiles(dir, others);
  expect((await run('clean', dir)).stdout).toContain(`Removed ${count} files`);
  expect(filesUnder(dir, '.')).toEqual(others);
  expect((await buildCommand(root)).stdout).toMatch(/^2 compiled/);
});

describe.each(['stats', 'clean'])('%s', (name) => {
  it('takes an absent folder for an empty one, and does not make it', async () => {
    const dir = join(scratchFolder(), 'absent');
    const { status, stdout } = await run(name, dir);
    expect([status, existsSync(dir)]).toEqual([0, false]);
    expect(stdout).toContain('0 files');
  });

  it('refuses a folder that is a file', async () => {
    const top = scratchFolder();
    writeFiles(top, { file: 'mine' });
    const { status, stderr } = await run(name, join(top, 'file'));
    expect([status, filesUnder(top, '.')]).toEqual([2, { file: 'mine' }]);
    expect(stderr).toContain('is a file');
  });
});
