import { type Dependency, isOnFile, locateRecorded, stateOfFile } from '../files/dependencies';
import type { Files } from '../files/files';
import { ancestorsOf, isInside, locate, SOURCE_ENDING } from '../files/paths';

const WORKSPACE_MARKERS = ['.git', 'angular.json', 'package.json'];
/** What module resolution looks for in each folder above a file. */
const SOUGHT_ABOVE = /\/(node_modules(\/|$)|package\.json$)/;
const LEAVES_FOLDER = /^[/\\]|:[/\\]|(^|[/\\])\.\.([/\\]|$)/;

/** Where a project lies besides its root, its workspace and their packages. */
export interface Extent {
  readonly folders?: readonly string[];
  /** Folders from which packages are sought too, upwards. */
  readonly origins?: readonly string[];
}

/**
 * Looks at the files that records name. Records may come from a store that others write, so one
 * that names a path outside the project is a miss, and that path is not touched.
 */
export class ReadGuard {
  private readonly readable: string[];
  private readonly origins: string[];
  private readonly located = new WeakMap<Dependency[], { directory: string; paths: string[] }>();

  constructor(
    private readonly root: string,
    private readonly files: Files,
    private readonly extent: Extent | 'everywhere',
  ) {
    const { folders = [], origins = [] } = extent === 'everywhere' ? {} : extent;
    const ancestors = ancestorsOf(root);
    const workspace = WORKSPACE_MARKERS.flatMap(
      (marker) => ancestors.find((above) => files.kindOf(locate(above, marker))) ?? [],
    );
    const linkedPackages = ancestors
      .map((above) => locate(above, 'node_modules'))
      .flatMap((path) => (files.realPathOf(path) === path ? [] : files.realPathOf(path)));
    this.origins = [root, ...origins];
    this.readable = [...new Set([...folders, ...this.origins, ...workspace, ...linkedPackages])];
  }

  mayReadRecorded(path: string, from: string): boolean {
    return this.mayRead(locate(from, path), from);
  }

  /** A compiler would resolve a forged import as it does a real one, to wherever it leads. */
  mayFollow(name: string, from: string): boolean {
    if (!LEAVES_FOLDER.test(name)) return true;
    return /^\.\.?(\/|$)/.test(name) && this.mayRead(locate(from, name), from);
  }

  /** The first file that is not as it was recorded, or may not be looked at. */
  changedFileAmong(dependencies: Dependency[], directory: string): Dependency | undefined {
    if (dependencies.length === 0) return undefined;
    const paths = this.pathsOf(dependencies, directory);
    // A package that the project links to is the project's to read, wherever it lies.
    const packages: string[] = [];
    return dependencies.find((dependency, index) => {
      if (!isOnFile(dependency)) return false;
      const [[type, , state], path] = [dependency, paths[index]];
      const isReadable =
        this.mayRead(path, directory) ||
        packages.some((linked) => isInside(linked, path) || this.mayRead(path, linked));
      if (type === 'package' && state !== '') packages.push(locate(path, state));
      try {
        return !isReadable || stateOfFile(this.files, type, path) !== state;
      } catch {
        // If the file still matters, the computation meets the same fault and reports it.
        return true;
      }
    });
  }

  private mayRead(path: string, from: string): boolean {
    if (this.extent === 'everywhere') return true;
    if (this.readable.some((directory) => isInside(directory, path))) return true;
    // Before it looks into a folder, TypeScript tries its name with each ending.
    if (this.readable.includes(path.replace(SOURCE_ENDING, '').replace(/\.d$/, ''))) return true;
    const end = path.search(SOUGHT_ABOVE);
    const owner = path.slice(0, end);
    return end >= 0 && [from, ...this.origins].some((origin) => isInside(owner, origin));
  }

  private pathsOf(dependencies: Dependency[], directory: string): string[] {
    let located = this.located.get(dependencies);
    if (located?.directory !== directory) {
      const paths = dependencies.map((it) =>
        isOnFile(it) ? locateRecorded(this.root, directory, it[1]) : '',
      );
      this.located.set(dependencies, (located = { directory, paths }));
    }
    return located.paths;
  }
}
