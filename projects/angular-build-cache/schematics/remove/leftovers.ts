import type { Rule, Tree } from '@angular-devkit/schematics';
import { scopeOfEnvFile } from '../workspace/env-file';
import { filesUnder, isSource, textOf } from '../workspace/files';
import { readManifest } from '../workspace/manifest';
import { uninstallCommand } from '../workspace/package-manager';
import { readProjects } from '../workspace/projects';
import { listed, readScripts, scriptsWhere } from '../workspace/scripts';

const PACKAGE = 'angular-build-cache';
const SETUP_FILE = /(^|\/)(nx\.json|.*\.(ya?ml|sh)|Dockerfile|Jenkinsfile)$/;
const CI_FOLDERS = ['.github', '.circleci'];

/** Names all that would break, or stay behind, once the package is uninstalled. */
export function sayWhatIsLeft(formerScripts: readonly string[]): Rule {
  return async (tree, { logger }) => {
    const scripts = scriptsWhere(tree, (script) => script.includes(PACKAGE));
    if (scripts.length > 0)
      logger.warn(`Edit the scripts that still use ${PACKAGE}: ${listed(scripts)}.`);

    for (const gone of formerScripts.filter((name) => !(name in readScripts(tree)))) {
      const callers = scriptsWhere(tree, (script) => runsScript(script, gone));
      if (callers.length > 0)
        logger.warn(`Edit the scripts that run "${gone}", which is gone: ${listed(callers)}.`);
      else logger.info(`The script "${gone}" is gone.`);
    }
    if (PACKAGE in readManifest(tree))
      logger.warn(`Delete your settings under "${PACKAGE}" in package.json.`);

    // Not by the text of project.json, which Nx brings up to date only after the schematic.
    const projects = (await readProjects(tree))
      .filter(({ targets }) => JSON.stringify([...targets]).includes(PACKAGE))
      .map(({ name }) => name);
    if (projects.length > 0)
      logger.warn(`Edit the projects whose targets still name ${PACKAGE}: ${listed(projects)}.`);

    const files = filesThatNameThePackage(tree);
    if (files.length > 0)
      logger.warn(`Edit the files that still name ${PACKAGE}: ${files.join(', ')}.`);

    logger.info(
      `To finish, run "${uninstallCommand(tree, PACKAGE)}" and delete the cache folder, by default .angular/${PACKAGE}.`,
    );
  };
}

/** `npm:name` is how `concurrently` says it. */
const runsScript = (script: string, name: string): boolean =>
  script.split(/[\s"';&|()]+/).some((word) => word === name || word === `npm:${name}`);

function filesThatNameThePackage(tree: Tree): string[] {
  const canUseIt = (path: string): boolean =>
    isSource(path) ||
    SETUP_FILE.test(path) ||
    scopeOfEnvFile(path.replace(/.*\//, '')) !== undefined;
  return ['/', ...CI_FOLDERS]
    .flatMap((folder) => filesUnder(tree.getDir(folder), tree))
    .filter((path) => canUseIt(path) && !path.endsWith('pnpm-lock.yaml'))
    .filter((path) => textOf(tree, path).includes(PACKAGE));
}
