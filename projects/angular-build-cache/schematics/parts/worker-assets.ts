import { chain, noop, type Rule, type Tree } from '@angular-devkit/schematics';
import { updateWorkspace } from '@schematics/angular/utility';
import { posix } from 'node:path';
import { appendParagraph, removeParagraph } from '../workspace/files';
import { GIT_IGNORE, gitIgnoreLines } from '../workspace/git-ignore';
import { PACKAGE_MANAGERS, runCommand } from '../workspace/package-manager';
import { isNxWorkspace, type Project, readProjects } from '../workspace/projects';
import {
  addToScript,
  quoted,
  QUOTED_PATH,
  readScripts,
  removeFromScript,
  runs,
} from '../workspace/scripts';

/** Where `withWorkerCompiler` looks, beside the page. */
const FOLDER = 'angular-build-cache';
const SCRIPT = 'build-cache:assets';
const SCRIPTS_THAT_NEED_ASSETS = ['start', 'build', 'watch'];
const WRITE = 'angular-build-cache assets --out ';
const OWN_COMMAND = new RegExp(`^${WRITE}${QUOTED_PATH}$`);
const RUN = `(${PACKAGE_MANAGERS.join('|')}) run ${SCRIPT}`;

/** An entry of a build target's `assets`. */
type Asset = string | { glob: string; input: string; output?: string };

/** Has the worker and its typings made before each build, served, and kept out of git. */
export function addWorkerAssets(project: Project): Rule {
  return (tree, { logger }) => {
    const assets = assetsOf(project);
    const served = servedFolderIn(assets);
    const folder = served ?? ownFolderOf(project);

    addToScript(tree, SCRIPT, WRITE + quoted(folder));
    const scripts = readScripts(tree);
    const command = runCommand(tree, SCRIPT);
    for (const name of SCRIPTS_THAT_NEED_ASSETS.filter((each) => each in scripts)) {
      if (!runs(scripts[`pre${name}`], `run ${SCRIPT}`)) addToScript(tree, `pre${name}`, command);
    }
    if (isNxWorkspace(tree)) logger.warn(`Run "${command}" before Nx builds "${project.name}".`);
    if (!gitIgnoreLines(tree).includes(`/${folder}`)) {
      appendParagraph(tree, GIT_IGNORE, [`# Made by "${command}"`, `/${folder}`]);
    }

    if (served) return;
    return setAssets(project, [...assets, { glob: '**/*', input: folder, output: FOLDER }]);
  };
}

export const hasWorkerAssets = (tree: Tree): boolean => SCRIPT in readScripts(tree);

/** A command that was edited stays, with all that it needs. */
export function removeWorkerAssets(): Rule {
  return async (tree, { logger }) => {
    const folders = removeFromScript(tree, SCRIPT, OWN_COMMAND).map((command) =>
      command.slice(WRITE.length).replaceAll('"', ''),
    );
    if (!hasWorkerAssets(tree)) {
      const call = new RegExp(`^${RUN}$`);
      for (const name of SCRIPTS_THAT_NEED_ASSETS) removeFromScript(tree, `pre${name}`, call);
    }
    if (folders.length === 0) return;

    for (const folder of folders) {
      stopIgnoring(tree, folder);
      if (tree.getDir(folder).subfiles.length === 0) continue;
      logger.warn(`Delete ${folder}, which "${SCRIPT}" wrote and git no longer ignores.`);
    }
    const projects = await readProjects(tree);
    return chain(projects.filter((it) => folders.includes(ownFolderOf(it))).map(stopServing));
  };
}

const assetsOf = ({ targets }: Project): Asset[] =>
  (targets.get('build')?.options?.['assets'] ?? []) as Asset[];

const ownFolderOf = ({ root }: Project): string => posix.join(root, 'public', FOLDER);

function setAssets({ name }: Project, assets: Asset[]): Rule {
  return updateWorkspace(({ projects }) => {
    const options = (projects.get(name)!.targets.get('build')!.options ??= {});
    if (assets.length > 0) options['assets'] = assets;
    else delete options['assets'];
  });
}

function stopServing(project: Project): Rule {
  const isOurs = (asset: Asset): boolean =>
    typeof asset !== 'string' && asset.input === ownFolderOf(project) && asset.output === FOLDER;
  const assets = [...assetsOf(project)];
  return assets.some(isOurs)
    ? setAssets(
        project,
        assets.filter((it) => !isOurs(it)),
      )
    : noop();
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

/** An entry without the comment is the user's own. */
function stopIgnoring(tree: Tree, folder: string): void {
  const lines = gitIgnoreLines(tree);
  const comment = lines[lines.indexOf(`/${folder}`) - 1] ?? '';
  if (!new RegExp(`^# Made by "${RUN}"$`).test(comment)) return;
  removeParagraph(tree, GIT_IGNORE, [comment, `/${folder}`]);
}
