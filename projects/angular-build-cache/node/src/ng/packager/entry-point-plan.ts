import type { PackagerOptions, SourceModule, Tsconfig } from 'angular-build-cache/internal';
import { basename, dirname, isAbsolute, join, normalize, relative } from 'pathe';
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
  const portable = { pathsBasePath: root, ...shared, paths: inOneOrder(shared['paths'] ?? {}) };
  const tsconfig = tsconfigOf(portable, [entryFile, path], {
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

/**
 * ng-packagr adds a mapping for each entry point, in the order that the disk happened to list them.
 * That order decides nothing, as each leads one name to a file of its own.
 */
function inOneOrder(paths: object): object {
  const all = Object.entries(paths) as [string, string[]][];
  const isAdded = ([name, targets]: [string, string[]]): boolean =>
    !name.includes('*') && targets.length === 1 && isAbsolute(targets[0]);
  const start = all.findLastIndex((it) => !isAdded(it)) + 1;
  const added = all.slice(start).sort(([a], [b]) => (a < b ? -1 : 1));
  const areDistinct = new Set(added.map(([, [target]]) => target)).size === added.length;
  return areDistinct ? Object.fromEntries([...all.slice(0, start), ...added]) : paths;
}

/** To the letter as Angular has it, since the comment and the source go into the bundle and its map. */
const flatModuleFor = (entryFile: string): string =>
  `/**\n * Generated bundle index. Do not edit.\n */\n\nexport * from './${basename(entryFile, '.ts')}';\n`;
