import { ancestorsOf, type Disk } from 'angular-build-cache/internal';
import { basename, dirname } from 'pathe';

/** Where a project lies in the browser. No record has this path. */
export const ROOT = '/project';

type ByPath = Readonly<Record<string, string>>;

const fromRoot = (values: ByPath): Map<string, string> =>
  new Map(Object.entries(values).map(([path, value]) => [`${ROOT}/${path}`, value]));

/** The bundled typings as a disk that never changes. The page has their hashes, but no texts. */
export class BundledDisk implements Disk {
  private readonly hashes: Map<string, string>;
  private readonly texts: Map<string, string>;
  private readonly directories: Set<string>;

  constructor(hashes: ByPath, texts: ByPath = {}) {
    this.hashes = fromRoot(hashes);
    this.texts = fromRoot(texts);
    const parents = new Set([...this.hashes.keys()].map((path) => dirname(path)));
    this.directories = new Set([...parents].flatMap(ancestorsOf));
  }

  refresh(): boolean {
    return false;
  }

  hasChanged(): boolean {
    return false;
  }

  kindOf(path: string): 'file' | 'directory' | undefined {
    if (this.hashes.has(path)) return 'file';
    return this.directories.has(path) ? 'directory' : undefined;
  }

  textOf(path: string): string | undefined {
    return this.texts.get(path);
  }

  hashOf(path: string): string | undefined {
    return this.hashes.get(path);
  }

  realPathOf(path: string): string {
    return path;
  }

  directoriesIn(path: string): string[] {
    return [...this.directories]
      .filter((other) => other !== path && dirname(other) === path)
      .map((directory) => basename(directory))
      .sort();
  }

  malformedFiles(): string[] {
    return [];
  }
}
