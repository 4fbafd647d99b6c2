import type { Tsconfig } from 'angular-build-cache/internal';
import { isAbsolute, relative } from 'pathe';
import type TypeScript from 'typescript';
import { relocate } from '../../project/parse-tsconfig';
import { asSeenFromHere } from '../../project/read-project';
import type { CompilerOptions } from '../internals/shapes';

/** These say where the CLI keeps its own cache, or follow from the others. */
const LEFT_OUT = [
  'incremental',
  'tsBuildInfoFile',
  'basePath',
  'genDir',
  'configFilePath',
  'pathsBasePath',
];

/** The CLI's options as arguments of `build`, without a path of this machine. */
export function tsconfigOf(
  options: CompilerOptions,
  rootNames: readonly string[],
  { root, path }: { root: string; path: string },
): Tsconfig {
  const portable = Object.entries(relocate(options, options as TypeScript.CompilerOptions, root));
  const kept = portable.filter(([name]) => !LEFT_OUT.includes(name));
  const isForPlanner = (name: string): boolean =>
    ['paths', 'libReplacement'].includes(name) ||
    [options[name]].flat().some((it) => typeof it === 'string' && isAbsolute(it));
  const tsconfig = {
    compilerOptions: Object.fromEntries(kept.filter(([name]) => isForPlanner(name))),
    // The compiler gets these as they are, and the CLI has them as the compiler wants them.
    angularCompilerOptions: Object.fromEntries(kept.filter(([name]) => !isForPlanner(name))),
    files: rootNames.map((name) => relative(root, name)),
    configFile: relative(root, path),
  };
  return asSeenFromHere(tsconfig, root);
}
