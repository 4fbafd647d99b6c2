import { type Rule, SchematicsException, type Tree } from '@angular-devkit/schematics';
import { runCommand } from '../workspace/package-manager';
import { isNxWorkspace, type Project } from '../workspace/projects';
import {
  addToScript,
  quoted,
  QUOTED_PATH,
  readScripts,
  removeFromScript,
  runs,
} from '../workspace/scripts';

const BUILD = 'angular-build-cache build';
const CHECK = new RegExp(`^${BUILD} -p ${QUOTED_PATH} --noEmit$`);
const SCRIPT = 'typecheck';
const SPARE_SCRIPT = 'typecheck:cached';

/** Adds a script that checks the types and templates of each project, through the cache. */
export function addTypeCheck(projects: readonly Project[]): Rule {
  return (tree, { logger }) => {
    const scripts = readScripts(tree);
    const commands = projects
      .flatMap((project) => tsconfigOf(project, tree) ?? [])
      .map((tsconfig) => `${BUILD} -p ${quoted(tsconfig)} --noEmit`)
      .filter((command) => !Object.values(scripts).some((script) => runs(script, command)));
    if (commands.length === 0) return;

    const isTaken = scripts[SCRIPT] !== undefined && !runs(scripts[SCRIPT], BUILD);
    const name = isTaken ? SPARE_SCRIPT : SCRIPT;
    for (const command of commands) addToScript(tree, name, command);
    logger.info(`Run the cached type check with "${runCommand(tree, name)}".`);
  };
}

export function removeTypeCheck(): Rule {
  return (tree) => [SCRIPT, SPARE_SCRIPT].forEach((name) => removeFromScript(tree, name, CHECK));
}

function tsconfigOf({ name, root, targets }: Project, tree: Tree): string | undefined {
  const { options, configurations = {}, defaultConfiguration = '' } = targets.get('build') ?? {};
  // A library names its tsconfig in its configurations only.
  const given = [options, configurations['development'], configurations[defaultConfiguration]]
    .map((settings) => settings?.['tsConfig'])
    .find((value) => typeof value === 'string');
  if (given === undefined) {
    // Nx may take it from the defaults in nx.json, which a schematic is not shown.
    if (isNxWorkspace(tree)) return undefined;
    throw new SchematicsException(
      `angular-build-cache: the build target of "${name}" names no tsConfig. Set one in angular.json, or choose another project with --project.`,
    );
  }
  const path = given.replace('{workspaceRoot}/', '').replace('{projectRoot}', root || '.');
  if (!tree.exists(path)) {
    throw new SchematicsException(
      `angular-build-cache: ${path}, the tsConfig of "${name}", does not exist. Correct the path in its build target.`,
    );
  }
  return path;
}
