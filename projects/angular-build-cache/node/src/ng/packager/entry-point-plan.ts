import type { PackagerOptions, SourceModule, Tsconfig } from 'angular-build-cache/internal';
import { basename, dirname, join, normalize, relative } from 'pathe';
import type { CompilerOptions } from '../internals/shapes';
import { tsconfigOf } from '../thread/portable-options';

/** TypeScript's `ModuleKind` from ES2015 to ESNext, and Preserve. */
const isEsModule = (kind: unknown): boolean =>
  typeof kind === 'number' && ((kind >= 5 && kind <= 99) || kind === 200);

export interface EntryPointPlan {
  readonly flatModule: SourceModule;
  readonly tsconfig: Tsconfig;
  readonly entryPoint: PackagerOptions['entryPoint'];
}

/**
 * What ng-packagr asks of the compiler, as the arguments of a build. The flat module is given as a
 * source, and so is compiled and cached as any other.
 */
export function planOf(
  options: CompilerOptions,
  rootNames: readonly string[],
  root: string,
): EntryPointPlan {
  const { flatModuleId, flatModuleOutFile, rootDir, outDir, declarationDir, ...shared } = options;
  const [moduleId, outFile] = [flatModuleId, flatModuleOutFile].map(String);
  const entryFile = normalize(rootNames[0] ?? '');
  const path = join(dirname(entryFile), outFile.replace(/\.js$/, '.ts'));
  if (rootNames.length !== 1 || !/(?<!\.d)\.ts$/.test(entryFile) || outFile !== basename(outFile))
    throw new Error('its entry file or the name of its flat module is unusual');
  if (path === entryFile) throw new Error('its flat module has the name of its entry file');
  // Angular parses the flat module without asking which format its package has.
  if (shared['module'] !== undefined && !isEsModule(shared['module']))
    throw new Error('the option module is not one for a bundler');

  const configFile = shared['configFilePath'];
  const tsconfig = tsconfigOf({ pathsBasePath: root, ...shared }, [entryFile, path], {
    root,
    path: String(configFile),
  });
  const fromRoot = (folder: unknown): string => relative(root, String(folder)) || '.';
  return {
    flatModule: { path: fromRoot(path), source: flatModuleFor(entryFile) },
    tsconfig: configFile ? tsconfig : { ...tsconfig, configFile: undefined },
    entryPoint: {
      moduleId,
      flatModule: fromRoot(path),
      rootDir: fromRoot(rootDir),
      outDir: fromRoot(outDir),
      declarationDir: fromRoot(declarationDir),
    },
  };
}

/** To the letter as Angular has it, since the comment and the source go into the bundle and its map. */
const flatModuleFor = (entryFile: string): string =>
  `/**\n * Generated bundle index. Do not edit.\n */\n\nexport * from './${basename(entryFile, '.ts')}';\n`;
