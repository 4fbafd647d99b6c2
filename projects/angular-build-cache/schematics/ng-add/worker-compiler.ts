import { chain, type Rule, type Tree } from '@angular-devkit/schematics';
import {
  addDependency,
  addRootProvider,
  DependencyType,
  ExistingBehavior,
} from '@schematics/angular/utility';
import { posix } from 'node:path';
import type { Project } from './projects';
import { addWorkerAssets } from './worker-assets';

const BROWSER = 'angular-build-cache/browser';
const ESBUILD_VERSIONS = '^0.28.0';

/** Lets an application's `ModuleCompilerService.build` compile in a Web Worker. */
export function addWorkerCompiler(project: Project): Rule {
  return chain([addProviders(project), addWorkerAssets(project), addEsbuild]);
}

function addProviders(project: Project): Rule {
  return (tree, { logger }) => {
    if (findCall(tree, project, 'withWorkerCompiler')) return;
    const provider = findCall(tree, project, 'provideBuildCache');
    if (provider) {
      // That call is the user's design, perhaps for one route, so it is theirs to change.
      logger.warn(`Add withWorkerCompiler() from ${BROWSER} to provideBuildCache in ${provider}.`);
      return;
    }
    return addRootProvider(project.name, ({ code, external }) => {
      const provide = external('provideBuildCache', 'angular-build-cache');
      const compiler = external('withWorkerCompiler', BROWSER);
      const store = external('withIndexedDbStore', BROWSER);
      return code`${provide}(${compiler}(), ${store}())`;
    });
  };
}

/** A source file of the project, tests aside, that calls the function. */
function findCall(tree: Tree, { root, sourceRoot }: Project, name: string): string | undefined {
  let found: string | undefined;
  tree.getDir(sourceRoot ?? posix.join(root, 'src')).visit((path) => {
    const isSource = path.endsWith('.ts') && !path.endsWith('.spec.ts');
    if (isSource && tree.readText(path).includes(`${name}(`)) found ??= path.slice(1);
  });
  return found;
}

/** The assets command bundles the worker with it. */
function addEsbuild(tree: Tree): Rule | void {
  const { dependencies = {} } = tree.readJson('/package.json') as { dependencies?: object };
  if ('esbuild' in dependencies) return;
  return addDependency('esbuild', ESBUILD_VERSIONS, {
    type: DependencyType.Dev,
    existing: ExistingBehavior.Skip,
  });
}
