import { type Rule, SchematicsException, type Tree } from '@angular-devkit/schematics';
import type { Project } from './projects';
import { addToScript, quoted, readScripts, runs } from './scripts';

const BUILD = 'angular-build-cache build';

/** Adds a script that checks the types and templates of each project, through the cache. */
export function addTypeCheck(projects: readonly Project[]): Rule {
  return (tree, { logger }) => {
    const scripts = readScripts(tree);
    const commands = projects
      .map((project) => `${BUILD} -p ${quoted(tsconfigOf(project, tree))} --noEmit`)
      .filter((command) => !Object.values(scripts).some((script) => runs(script, command)));
    if (commands.length === 0) return;

    const isTaken = scripts['typecheck'] !== undefined && !runs(scripts['typecheck'], BUILD);
    const name = isTaken ? 'typecheck:cached' : 'typecheck';
    for (const command of commands) addToScript(tree, name, command);
    logger.info(`Run the cached type check with "npm run ${name}".`);
  };
}

function tsconfigOf({ name, targets }: Project, tree: Tree): string {
  const { options, configurations = {}, defaultConfiguration = '' } = targets.get('build') ?? {};
  // A library names its tsconfig in its configurations only.
  const path = [options, configurations['development'], configurations[defaultConfiguration]]
    .map((settings) => settings?.['tsConfig'])
    .find((value) => typeof value === 'string');
  if (path === undefined) {
    throw new SchematicsException(
      `angular-build-cache: the build target of "${name}" names no tsConfig. Set one in angular.json, or choose another project with --project.`,
    );
  }
  if (!tree.exists(path)) {
    throw new SchematicsException(
      `angular-build-cache: ${path}, the tsConfig of "${name}", does not exist. Correct the path in angular.json.`,
    );
  }
  return path;
}
