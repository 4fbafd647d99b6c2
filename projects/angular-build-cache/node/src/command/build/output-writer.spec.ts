import { seal } from 'angular-build-cache/internal';
import { existsSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { filesUnder } from '../../../../testing/disk/on-disk';
import { scratchFolder, writeFiles } from '../../../../testing/disk/scratch';
import { hashOf, nodeCodec } from '../../codec';
import { DiskStore } from '../../store/disk-store';
import { OutputWriter } from './output-writer';

/** Each `write` is that of a new process. */
function project(compilerOptions: object = { outDir: 'out' }) {
  const [root, store] = [scratchFolder(), new DiskStore(scratchFolder())];
  const write = (outputs: Record<string, string>, options = compilerOptions, name = 'app') =>
    new OutputWriter(root, store, [name]).write(outputs, { compilerOptions: options });
  return { root, store, write };
}

it('rewrites an output that was deleted or altered, and leaves an unchanged one alone', async () => {
  const { root, write } = project();
  const outputs = { 'out/deleted.js': 'a', 'out/altered.js': 'b', 'out/deep/same.js': 'é' };
  await write(outputs);
  rmSync(join(root, 'out/deleted.js'));
  writeFiles(root, { 'out/altered.js': 'c' });
  utimesSync(join(root, 'out/deep/same.js'), 1, 1);
  await write(outputs);
  expect(filesUnder(root)).toEqual(outputs);
  expect(statSync(join(root, 'out/deep/same.js')).mtimeMs).toBe(1000);
});

it('removes what it wrote for a module now gone, with its folder, and nothing else', async () => {
  const { root, write } = project({ outDir: 'out', declarationDir: 'types' });
  const others = { 'out/mine.js': '', 'out/other-project.js': '' };
  writeFiles(root, others);
  await write({ 'out/other-project.js': '' }, undefined, 'other');
  await write({ 'out/a.js': '', 'out/old/deep/b.js': '', 'types/b.d.ts': '' });
  await write({ 'out/a.js': '' });
  expect(filesUnder(root, '.')).toEqual({ ...others, 'out/a.js': '' });
  expect(existsSync(join(root, 'out/old'))).toBe(false);
});

it('lets a folder take the place of an output', async () => {
  const { root, write } = project();
  await write({ 'out/chart.js': '' });
  await write({ 'out/chart.js/index.js': '' });
  expect(filesUnder(root)).toEqual({ 'out/chart.js/index.js': '' });
});

it('spares an old output among the sources once someone has edited it', async () => {
  const { root, write } = project({});
  await write({ 'edited.js': 'output', 'left.js': 'output' });
  writeFiles(root, { 'edited.js': 'by hand' });
  await write({});
  expect(filesUnder(root, '.')).toEqual({ 'edited.js': 'by hand' });
});

it.each([{ outDir: 'out', noEmit: true }, { outDir: 'elsewhere' }])(
  'removes nothing from a folder that the options %j no longer write to',
  async (options) => {
    const { root, write } = project();
    await write({ 'out/a.js': '' });
    await write({}, options);
    expect(filesUnder(root)).toEqual({ 'out/a.js': '' });
  },
);

describe('an output whose source is still there', () => {
  const SHARED = { 'out/u.js': 'u' };
  /** Longer than a tick of the file system's clock. */
  const TICK_MILLISECONDS = 20;

  function twoProjects() {
    const { root, store, write } = project();
    writeFiles(root, { 'u.ts': '' });
    const elsewhere = new DiskStore(scratchFolder());
    const steps = {
      ours: () => write(SHARED),
      theirs: () =>
        new OutputWriter(root, elsewhere, ['app']).write(SHARED, {
          compilerOptions: { outDir: 'out' },
        }),
      wipe: () => rmSync(join(root, 'out'), { recursive: true }),
      released: async () => {
        writeFiles(root, SHARED);
        const key = hashOf('note outputs app');
        const list = await seal(nodeCodec, key, [['out/u.js', hashOf('u')]]);
        await store.write(new Map([[key, list]]));
      },
    };
    const run = async (names: string) => {
      for (const name of names.split(' ')) {
        await steps[name as keyof typeof steps]();
        await sleep(TICK_MILLISECONDS);
      }
    };
    return { root, write, run };
  }

  it('goes if no other project wrote it', async () => {
    const { root, write, run } = twoProjects();
    await run('ours ours');
    await write({});
    expect(filesUnder(root)).toEqual({});
  });

  describe.each([
    'ours theirs',
    'theirs ours',
    'ours theirs ours',
    'ours theirs wipe ours',
    'theirs wipe ours theirs',
    'released',
  ])('after the builds: %s', (builds) => {
    it('stays', async () => {
      const { root, write, run } = twoProjects();
      await run(builds);
      await write({});
      expect(filesUnder(root)).toEqual(SHARED);
    });

    it('goes with its source', async () => {
      const { root, write, run } = twoProjects();
      await run(builds);
      rmSync(join(root, 'u.ts'));
      await write({});
      expect(filesUnder(root)).toEqual({});
    });
  });
});
