import { ɵcompilerFeature } from 'angular-build-cache';
import type { Platform } from 'angular-build-cache/internal';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, writeFiles } from '../../../testing/disk/scratch';
import { startInstance } from '../../../testing/instances/instance';
import { warmPlatform } from '../../../testing/instances/warm-api';
import { buildCommand, cacheOf, command } from '../../../testing/processes/command';
import { forge, storedValues } from '../../../testing/stores/stored-values';
import { NodeDisk } from '../files/node-disk';
import { readProject } from '../project/read-project';
import { withDiskStore } from './with-disk-store';

// A fixture is what the command of a release left in its cache folder, less the records that name
// paths of its machine. Never write one again.
function fixtureOf(format: string) {
  const fixture = join(__dirname, '../../../testing', format);
  const built = JSON.parse(readFileSync(join(fixture, 'build.json'), 'utf8'));

  function restore(files: Record<string, string> = built.files): string {
    const root = join(scratchFolder(), 'app');
    writeFiles(root, files);
    cpSync(join(fixture, 'cache'), cacheOf(root), { recursive: true });
    return root;
  }

  /** Builds in a new instance, and expects the fixture's diagnostics and no warning. */
  async function build(root: string, changes: Partial<Platform> = {}) {
    const disk = new NodeDisk();
    // The project has typings of its own, so that the fixture outlives upgrades of the toolchain.
    const { build, warnings, destroy } = startInstance(
      ɵcompilerFeature(() => ({
        ...warmPlatform(root),
        prepare: async () => ({ disk, versions: built.versions }),
        ...changes,
      })),
      withDiskStore({ dir: cacheOf(root) }),
    );
    const { tsconfig } = await readProject(root);
    const result = await build({}, { tsconfig }).finally(destroy);
    expect([result.diagnostics, warnings()]).toEqual([built.diagnostics, []]);
    return result;
  }

  return { built, restore, build };
}

const NO_COMPILER = { open: () => Promise.reject(new Error('A stored record was not used.')) };

describe('a store of format-1', () => {
  const { built, restore, build } = fixtureOf('format-1');
  const MODULES = ['src/rate.ts', 'src/price.ts', 'src/shop.ts'];

  interface FormerRecord {
    kind: string;
    needs: string;
    answer: { files: [path: string, text: string][] };
  }

  async function buildWithOutputs(change: (record: FormerRecord) => void) {
    const root = restore();
    await forge(cacheOf(root), (json) =>
      JSON.stringify(
        JSON.parse(json, (_, value: FormerRecord | null) => {
          if (value?.kind === 'output') change(value);
          return value;
        }),
      ),
    );
    return build(root);
  }

  it('has every module checked again and none compiled, and then needs no compiler', async () => {
    const root = restore();
    const { outputs, checked, compiled } = await build(root);
    expect([outputs, checked, compiled]).toEqual([built.outputs, MODULES, []]);
    expect((await build(root, NO_COMPILER)).outputs).toEqual(built.outputs);
  });

  it('gives its outputs where their codegen inputs are confirmed', async () => {
    const { outputs } = await buildWithOutputs(({ answer }) => (answer.files[0][1] = 'stored();'));
    expect(Object.values(outputs)).toEqual(MODULES.map(() => 'stored();'));
  });

  it.each([
    ['text', 0],
    ['codegen inputs', 1],
    ['source root', 2],
  ])('is not believed about an output that was made with other %s', async (_, line) => {
    const { outputs, compiled } = await buildWithOutputs((record) => {
      const needs = record.needs.split('\n');
      needs[line] = `other${needs[line]}`;
      record.needs = needs.join('\n');
      record.answer.files[0][1] = 'stale();';
    });
    expect([outputs, compiled]).toEqual([built.outputs, MODULES]);
  });

  it('counts a module as compiled if only that shows its output to be right', async () => {
    const { outputs, compiled } = await buildWithOutputs((record) => {
      record.needs = record.needs.replace(/\n.*/, '\n');
    });
    expect([outputs, compiled]).toEqual([built.outputs, MODULES]);
  });

  it.each<[string, FormerRecord['answer']['files']]>([
    ['has no output', []],
    ['has an output elsewhere', [['../main.js', 'forged();']]],
  ])('is not believed that a module %s', async (_, files) => {
    const { outputs, compiled } = await buildWithOutputs(({ answer }) => (answer.files = files));
    expect([outputs, compiled]).toEqual([built.outputs, MODULES]);
  });
});

describe.each(['format-2', 'format-3'])('a store of %s', (format) => {
  const { built, restore, build } = fixtureOf(format);

  it('has every kind of record', async () => {
    const kinds =
      'resolution outline program analysis inference libraries usage check ordered style output options';
    const stored = [...(await storedValues(cacheOf(restore()))).values()].join();
    expect(kinds.split(' ').filter((kind) => !stored.includes(`"kind":"${kind}"`))).toEqual([]);
  });

  it('has every module checked again and none compiled, and then needs no compiler', async () => {
    const root = restore();
    const { outputs, checked, compiled, reused, checkReasons } = await build(root);
    expect([outputs, checked, compiled]).toEqual([built.outputs, reused, []]);
    expect(checkReasons[checked[0]].message).toBe(
      'this release of the cache has other rules for it',
    );
    expect((await build(root, NO_COMPILER)).outputs).toEqual(built.outputs);
  });
});

describe.each(['format-1', 'format-2', 'format-3'])('a store of %s', (format) => {
  const { built, restore } = fixtureOf(format);

  it('is counted by stats', async () => {
    const { stdout } = await command(['stats', '--json', '--cache-dir', cacheOf(restore())]);
    expect(JSON.parse(stdout).modules).toBe(Object.keys(built.outputs).length);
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
