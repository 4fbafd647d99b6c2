import {
  assertString,
  DEFAULT_LIMITS,
  type SourceModule,
  type Tsconfig,
} from 'angular-build-cache/internal';
import { dirname, join, relative, resolve } from 'pathe';
import { NodeDisk, statOf } from '../files/node-disk';
import { type Overrides, type ParsedTsconfig, parseTsconfig } from './parse-tsconfig';
import { workspaceStyles } from './workspace-styles';

/** What {@link readProject} finds: the arguments for `withAngularCompiler` and `build`. */
export interface ProjectOnDisk {
  /** The absolute folder of the tsconfig. */
  root: string;
  /** The root files. Templates, styles and imported files are read by the build itself. */
  modules: SourceModule[];
  /**
   * The options, with all that the tsconfig extends, the root files in the order of `ngc`, and the
   * style options of the project in `angular.json` that uses it.
   */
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
  const { tsconfig } = parseOnDisk(path, disk);
  // Files that are too large or malformed are left for the build, which judges and reports them.
  const fits = (file: string): boolean =>
    (statOf(file)?.size ?? 0) <= DEFAULT_LIMITS.maxModuleBytes;
  const sources = tsconfig.files
    .map((file) => join(root, file))
    .map((file) => (fits(file) ? disk.textOf(file) : undefined));
  const malformed = new Set(disk.malformedFiles());
  const modules = tsconfig.files.flatMap((file, index) => {
    const source = sources[index];
    return source === undefined || malformed.has(join(root, file)) ? [] : { path: file, source };
  });
  const styles = workspaceStyles(path, disk);
  return {
    root,
    modules,
    tsconfig: { ...asSeenFromHere(tsconfig, root), ...(styles && { styles }) },
  };
}

/** Parses a tsconfig and all that it extends. `onRead` hears of each file that is looked for. */
export function parseOnDisk(
  path: string,
  disk: NodeDisk,
  overrides?: Overrides,
  onRead?: (file: string) => void,
): ParsedTsconfig {
  const blameEncoding = (): void => {
    const [file] = disk.malformedFiles();
    if (file) throw new Error(`angular-build-cache: ${file} is not valid UTF-8. Save it as UTF-8.`);
  };
  let parsed: ParsedTsconfig;
  try {
    parsed = parseTsconfig(
      path,
      (file) => {
        onRead?.(file);
        return disk.textOf(file);
      },
      overrides,
    );
  } catch (error) {
    blameEncoding();
    throw error;
  }
  // Bad bytes in a comment do no harm.
  if (JSON.stringify(parsed).includes('\uFFFD')) blameEncoding();
  return parsed;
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
