import { assertString, type SourceModule, type Tsconfig } from 'angular-build-cache/internal';
import type { ParsedTsconfig } from 'angular-build-cache/ngtsc';
import { dirname, join, relative, resolve } from 'pathe';
import { NodeDisk, statOf } from './node-disk';
import { loadCompiler } from './peers';

/** What {@link readProject} finds: the arguments for `withAngularCompiler` and `build`. */
export interface ProjectOnDisk {
  /** The absolute folder of the tsconfig. */
  root: string;
  /** The root files. Templates, styles and imported files are read by the build itself. */
  modules: SourceModule[];
  /** The options, with all that the tsconfig extends, and the root files in the order of `ngc`. */
  tsconfig: Tsconfig;
}

/**
 * Reads a project as `ngc -p` does.
 *
 * @param tsconfigPath - A tsconfig, or a folder that has a `tsconfig.json`.
 */
export async function readProject(tsconfigPath: string): Promise<ProjectOnDisk> {
  assertString('tsconfigPath', tsconfigPath);
  const path = locateTsconfig(tsconfigPath);
  const root = dirname(path);
  const disk = new NodeDisk();
  const { parseTsconfig } = await loadCompiler();
  const { tsconfig } = parseTsconfig(path, (file) => disk.textOf(file));
  const sources = tsconfig.files.map((file) => disk.textOf(join(root, file)));
  // Left for the build to read, which reports them.
  const malformed = new Set(disk.malformedFiles());
  const modules = tsconfig.files.flatMap((file, index) => {
    const source = sources[index];
    return source === undefined || malformed.has(join(root, file)) ? [] : { path: file, source };
  });
  return { root, modules, tsconfig: asSeenFromHere(tsconfig, root) };
}

export function locateTsconfig(given: string): string {
  const path = statOf(resolve(given))?.isDirectory()
    ? resolve(given, 'tsconfig.json')
    : resolve(given);
  if (statOf(path)?.isFile()) return path;
  throw new Error(
    `angular-build-cache: there is no file ${path}. Name a tsconfig, or a folder that has a tsconfig.json.`,
  );
}

/** Without a root folder in the options, Angular writes paths from the current one into its output. */
export function asSeenFromHere(tsconfig: ParsedTsconfig['tsconfig'], root: string): Tsconfig {
  const { rootDir, rootDirs } = tsconfig.compilerOptions;
  const workingDirectory = relative(root, resolve('.'));
  return (rootDir ?? rootDirs) || !workingDirectory ? tsconfig : { ...tsconfig, workingDirectory };
}
