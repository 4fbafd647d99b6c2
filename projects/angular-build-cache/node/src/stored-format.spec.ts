import { ɵcompilerFeature } from 'angular-build-cache';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildCommand, cacheOf } from '../../testing/command';
import { startInstance } from '../../testing/instance';
import { scratchFolder, writeFiles } from '../../testing/scratch';
import { nodePlatform } from './angular-compiler';
import { withDiskStore } from './disk-store';
import { NodeDisk } from './node-disk';
import { readProject } from './read-project';

// A fixture is what the command of a release left in its cache folder. Never write one again.
describe.each(['format-1'])('a store of %s', (format) => {
  const fixture = join(__dirname, '../../testing', format);
  const built = JSON.parse(readFileSync(join(fixture, 'build.json'), 'utf8'));

  function restore(files: Record<string, string>): string {
    const root = join(scratchFolder(), 'app');
    writeFiles(root, files);
    cpSync(join(fixture, 'cache'), cacheOf(root), { recursive: true });
    return root;
  }

  it('gives the whole result of its build, without a compiler', async () => {
    const root = restore(built.files);
    const disk = new NodeDisk();
    // The project has typings of its own, so that the fixture outlives upgrades of the toolchain.
    const { build, warnings } = startInstance(
      ɵcompilerFeature(() => ({
        ...nodePlatform(root, disk),
        prepare: async () => ({ disk, versions: built.versions }),
        open: () => Promise.reject(new Error('A record of the fixture was not used.')),
      })),
      withDiskStore({ dir: cacheOf(root) }),
    );
    const { tsconfig } = await readProject(root);
    const { outputs, diagnostics } = await build({}, { tsconfig });
    expect([outputs, diagnostics, warnings()]).toEqual([built.outputs, built.diagnostics, []]);
  });

  it('still says which outputs the command wrote', async () => {
    const rest = { ...built.files };
    delete rest['src/shop.ts'];
    const root = restore({ ...rest, ...built.outputs, 'out/mine.js': '' });
    expect((await buildCommand(root)).status).toBe(0);
    const exists = (name: string) => existsSync(join(root, 'out', name));
    expect(['shop.js', 'rate.js', 'mine.js'].filter(exists)).toEqual(['rate.js', 'mine.js']);
  });
});
