import { build, type PluginBuild } from 'esbuild';
import { join } from 'node:path';
import { scratchFolder, writeFiles } from '../../../../testing/disk/scratch';
import { Snapshot } from '../inputs/snapshot';
import { SideEffects } from './side-effects';

const MODULES = ['a.js', 'b.js', 'deep/c.js'];

/** Asks about each module of a package, first through the shared answers and then esbuild itself. */
async function answersFor(manifest: object, modules: string[]) {
  const root = scratchFolder();
  writeFiles(root, {
    'node_modules/kit/package.json': JSON.stringify(manifest),
    'node_modules/other/package.json': '{}',
    'node_modules/other/index.js': '',
    ...Object.fromEntries(modules.map((it) => [`node_modules/kit/${it}`, ''])),
  });
  const sideEffects = new SideEffects(new Snapshot(root));
  const found = { shared: [] as boolean[], own: [] as boolean[], questions: 0 };
  const ask = async (plugin: PluginBuild) => {
    const counting: PluginBuild = {
      ...plugin,
      resolve: (...args) => (found.questions++, plugin.resolve(...args)),
    };
    for (const name of modules) {
      const path = join(root, 'node_modules/kit', name);
      const how = { kind: 'import-statement', resolveDir: root } as const;
      found.shared.push((await sideEffects.resolve(counting, path, how)).sideEffects);
      found.own.push((await plugin.resolve(path, how)).sideEffects);
    }
  };
  await build({
    stdin: { contents: '' },
    write: false,
    plugins: [{ name: 'asking', setup: (plugin) => plugin.onStart(() => ask(plugin)) }],
  });
  return found;
}

it.each([
  [{}, 1],
  [{ sideEffects: false }, 1],
  [{ sideEffects: false, browser: { fs: false } }, 1],
  [{ sideEffects: ['./b.js'] }, 3],
  [{ sideEffects: false, browser: { './a.js': 'other' } }, 2],
  [{ sideEffects: false, browser: { './a': 'other' } }, 2],
  [{ sideEffects: false, browser: { 'deep/c.js': false } }, 2],
])(
  'answers as esbuild does for the manifest %j, with %i questions',
  async (manifest, questions) => {
    for (const modules of [MODULES, [...MODULES].reverse()]) {
      const found = await answersFor(manifest, modules);
      expect(found.shared).toEqual(found.own);
      expect(found.questions).toBe(questions);
    }
  },
);
