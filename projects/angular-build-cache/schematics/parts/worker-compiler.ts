import { chain, type Rule, type SchematicContext, type Tree } from '@angular-devkit/schematics';
import { NodePackageInstallTask } from '@angular-devkit/schematics/tasks';
import { filesUnder, isSource, textOf } from '../workspace/files';
import { readManifest, updateManifest } from '../workspace/manifest';
import type { Project } from '../workspace/projects';
import { scriptsWhere } from '../workspace/scripts';
import { addWorkerAssets, hasWorkerAssets, removeWorkerAssets } from './worker-assets';
import { addWorkerProviders, removeWorkerProviders } from './worker-providers';

const ESBUILD_VERSIONS = '^0.28.0';

/** Lets an application's `ModuleCompilerService.build` compile in a Web Worker. */
export function addWorkerCompiler(project: Project): Rule {
  return chain([addWorkerProviders(project), addWorkerAssets(project), addEsbuild]);
}

/** Without the script of the assets, whatever looks like these parts was set up by the user. */
export function removeWorkerCompiler(): Rule {
  return (tree) =>
    hasWorkerAssets(tree)
      ? chain([removeWorkerProviders(), removeWorkerAssets(), removeEsbuild])
      : undefined;
}

/** The assets command bundles the worker with it. Angular's `addDependency` would reformat the file. */
function addEsbuild(tree: Tree, context: SchematicContext): void {
  const { dependencies = {}, devDependencies = {} } = readManifest(tree);
  if ('esbuild' in dependencies || 'esbuild' in devDependencies) return;
  const entries = Object.entries(devDependencies);
  const place = entries.filter(([name]) => name < 'esbuild').length;
  entries.splice(place, 0, ['esbuild', ESBUILD_VERSIONS]);
  updateManifest(tree, { devDependencies: Object.fromEntries(entries) });
  context.addTask(new NodePackageInstallTask());
}

function removeEsbuild(tree: Tree): void {
  const { devDependencies } = readManifest(tree);
  if (devDependencies?.['esbuild'] !== ESBUILD_VERSIONS || isEsbuildUsed(tree)) return;
  updateManifest(tree, { devDependencies: { ...devDependencies, esbuild: undefined } });
}

const isEsbuildUsed = (tree: Tree): boolean =>
  hasWorkerAssets(tree) ||
  scriptsWhere(tree, (script) => script.includes('esbuild')).length > 0 ||
  filesUnder(tree.root, tree).some(
    (path) =>
      isSource(path) && /(from |(require|import)\()['"]esbuild['"]/.test(textOf(tree, path)),
  );
