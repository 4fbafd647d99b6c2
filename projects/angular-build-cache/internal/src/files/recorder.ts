import {
  type Dependency,
  type FileType,
  isOnFile,
  SOUGHT_UPWARDS,
  stateOfFile,
} from './dependencies';
import type { Files } from './files';
import { ancestorsOf, locate, parentOf, relativePath } from './paths';

/** A view of the files in which reading is depending. The states are those of the bytes it gave. */
export class Recorder implements Files {
  /** With absolute paths. */
  protected readonly recorded = new Map<string, Dependency>();

  constructor(private readonly files: Files) {}

  kindOf(path: string): 'file' | 'directory' | undefined {
    this.record('kind', path);
    return this.files.kindOf(path);
  }

  textOf(path: string): string | undefined {
    this.record('text', path);
    return this.files.textOf(path);
  }

  hashOf(path: string): string | undefined {
    return this.record('text', path) || undefined;
  }

  directoriesIn(path: string): string[] {
    this.record('directories', path);
    return this.files.directoriesIn(path);
  }

  /** Not recorded: where a link leads differs between machines, so each build follows it anew. */
  realPathOf(path: string): string {
    return this.files.realPathOf(path);
  }

  /** Where the package in a folder really lies, or `undefined` if there is no such folder. */
  packageAt(path: string): string | undefined {
    const state = this.record('package', path);
    return state === '' ? undefined : locate(path, state);
  }

  /** The files that Sass takes a path to mean. One dependency stands for the dozen names it tries. */
  sheetsAt(path: string, fromImport: boolean): string[] {
    const state = this.record(fromImport ? 'imported-sheet' : 'sheet', path);
    return state === '' ? [] : state.split('\0').map((name) => locate(parentOf(path), name));
  }

  /** Adds a dependency on something other than a file. The engine fills its state in. */
  dependOn(type: string, name = ''): void {
    this.recorded.set(`${type} ${name}`, [type, name, '']);
  }

  include(other: Recorder): void {
    other.recorded.forEach((dependency, key) => this.recorded.set(key, dependency));
  }

  /** What was recorded, with paths that start at `directory`. */
  dependenciesFrom(directory: string): Dependency[] {
    const recorded = new Map(this.recorded);
    const ancestors = ancestorsOf(directory).reverse();
    // A search that failed all the way up becomes one dependency, for a checkout at any depth.
    for (const name of SOUGHT_UPWARDS) {
      let lowest: string | undefined;
      for (const path of ancestors.map((ancestor) => locate(ancestor, name))) {
        if (recorded.get(`kind ${path}`)?.[2] !== '') break;
        recorded.delete(`kind ${path}`);
        lowest = path;
      }
      if (lowest) recorded.set(`upwards ${lowest}`, ['upwards', lowest, '']);
    }
    // That a path exists goes without saying if it was read, or if something in it was found.
    const implied = new Set(ancestors);
    for (const [type, path, state] of [...recorded.values()].filter(isOnFile)) {
      if (state === '') continue;
      if (type === 'text' || type === 'directories') implied.add(path);
      for (let above = parentOf(path); !implied.has(above); above = parentOf(above))
        implied.add(above);
    }
    return [...recorded.values()]
      .filter(([type, path, state]) => type !== 'kind' || state === '' || !implied.has(path))
      .map((it) => (isOnFile(it) ? [it[0], relativePath(directory, it[1]), it[2]] : it));
  }

  protected record(type: FileType, path: string): string {
    const key = `${type} ${path}`;
    let dependency = this.recorded.get(key);
    if (!dependency)
      this.recorded.set(key, (dependency = [type, path, stateOfFile(this.files, type, path)]));
    return dependency[2];
  }
}
