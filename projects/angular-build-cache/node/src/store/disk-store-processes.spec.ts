import { mkdirSync, readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { plainOnDisk } from '../../../testing/apps/small-app';
import { filesUnder } from '../../../testing/disk/on-disk';
import { scratchFolder, scratchProjectWith, writeFiles } from '../../../testing/disk/scratch';
import { buildCommand, cacheOf, command } from '../../../testing/processes/command';
import { BIN, start, startNode } from '../../../testing/processes/processes';
import { ngc } from '../../../testing/reference/ngc';

/** Enough modules that writing their records takes many steps. */
function wideProject(variant = 0): string {
  const root = scratchProjectWith(plainOnDisk());
  for (let index = 0; index < 30; index++) {
    writeFiles(root, { [`part-${index}.ts`]: `export const part = ${index % 2 ? variant : 0};` });
  }
  return root;
}

it('serves four builds at once from one folder', async () => {
  const dir = scratchFolder();
  const roots = [0, 0, 1, 2].map(wideProject);
  const runs = roots.map((root) => startNode([BIN, 'build', '--cache-dir', dir], root).ended);
  for (const run of await Promise.all(runs)) expect(run).toMatchObject({ status: 0, stderr: '' });
  for (const root of roots) {
    const { outputs } = ngc(root);
    expect(filesUnder(root)).toEqual(outputs);
    const again = await command(['build', '-p', root, '--cache-dir', dir]);
    expect([again.status, again.stderr, filesUnder(root)]).toEqual([0, '', outputs]);
  }
});

it.each([
  ['its first write to the cache', '../cache', 1],
  ['a later write to the cache', '../cache', 10],
  ['writing outputs', 'out', 1],
])('leaves nothing in the way when killed at %s', async (_, folder, changes) => {
  const root = wideProject();
  mkdirSync(join(root, folder));
  // A watcher never ends by itself, so the signal always finds it.
  const { child, ended } = startNode([BIN, 'build', '-w', '--cache-dir', cacheOf(root)], root);
  const watcher = watch(join(root, folder), () => --changes === 0 && child.kill('SIGKILL'));
  expect((await ended.finally(() => watcher.close())).status).toBe('SIGKILL');

  expect(await buildCommand(root)).toMatchObject({ status: 0, stderr: '' });
  expect(filesUnder(root)).toEqual(ngc(root).outputs);
  expect((await buildCommand(root)).stdout).toMatch(/^0 compiled/);
});

it('builds with one warning when the disk takes no more', async () => {
  const root = wideProject();
  // Writes fail part-way, as on a full disk: one block has room for an output, but not for a pack.
  const limited = ['-c', 'ulimit -f 1 && exec "$@"', 'sh', process.execPath, BIN, 'build'];
  const run = await start('sh', [...limited, '--cache-dir', cacheOf(root)], root).ended;
  expect(run.stderr).toMatch(/^warning: could not write the cache folder .*\n$/);
  expect([run.status, filesUnder(root)]).toEqual([0, ngc(root).outputs]);
  expect(readdirSync(cacheOf(root)).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  expect(await buildCommand(root)).toMatchObject({ status: 0, stderr: '' });
});
