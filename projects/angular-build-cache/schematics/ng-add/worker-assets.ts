import type { Rule, Tree } from '@angular-devkit/schematics';
import { updateWorkspace } from '@schematics/angular/utility';
import { posix } from 'node:path';
import type { Project } from './projects';
import { addToScript, quoted, readScripts } from './scripts';

/** Where `withWorkerCompiler` looks, beside the page. */
const FOLDER = 'angular-build-cache';
const SCRIPT = 'build-cache:assets';
const SCRIPTS_THAT_NEED_ASSETS = ['start', 'build', 'watch'];

/** An entry of a build target's `assets`. */
type Asset = string | { glob: string; input: string; output?: string };

/** Has the worker and its typings made before each build, served, and kept out of git. */
export function addWorkerAssets(project: Project): Rule {
  return (tree) => {
    const assets = (project.targets.get('build')?.options?.['assets'] ?? []) as Asset[];
    const served = servedFolderIn(assets);
    const folder = served ?? posix.join(project.root, 'public', FOLDER);

    addToScript(tree, SCRIPT, `angular-build-cache assets --out ${quoted(folder)}`);
    for (const name of SCRIPTS_THAT_NEED_ASSETS.filter((each) => each in readScripts(tree))) {
      addToScript(tree, `pre${name}`, `npm run ${SCRIPT}`);
    }
    ignoreInGit(tree, folder);

    if (served) return;
    return updateWorkspace(({ projects }) => {
      const build = projects.get(project.name)!.targets.get('build')!;
      build.options ??= {};
      build.options['assets'] = [...assets, { glob: '**/*', input: folder, output: FOLDER }];
    });
  };
}

/** A folder that the build already copies to `FOLDER`. */
function servedFolderIn(assets: readonly Asset[]): string | undefined {
  for (const asset of assets) {
    if (typeof asset === 'string' || asset.glob !== '**/*') continue;
    if (asset.input.includes('node_modules')) continue;
    const output = posix.resolve('/', asset.output ?? '');
    if (output === '/') return posix.join(asset.input, FOLDER);
    if (output === `/${FOLDER}`) return posix.normalize(asset.input);
  }
  return undefined;
}

function ignoreInGit(tree: Tree, folder: string): void {
  const path = '/.gitignore';
  if (!tree.exists(path)) tree.create(path, '');
  const text = tree.readText(path);
  if (text.split(/\r?\n/).includes(`/${folder}`)) return;
  const entry = `# Made by "npm run ${SCRIPT}"\n/${folder}\n`;
  tree.overwrite(path, text ? `${text.trimEnd()}\n\n${entry}` : entry);
}
