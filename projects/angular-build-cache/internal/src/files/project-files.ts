import type { Hash } from '../codec';
import type { Disk, Files } from './files';
import { ancestorsOf, isInPackage, nameOf, parentOf } from './paths';

interface Given {
  readonly source: string;
  hash?: string;
}

/** The modules given to a build, laid over the disk. It lasts, so unchanged text is hashed once. */
export class ProjectFiles implements Files {
  /** Goes up whenever an import could resolve differently than before. */
  layout = 0;
  /** The sources by absolute path, as last given to `update`. */
  modules: ReadonlyMap<string, string> = new Map();
  private readonly given = new Map<string, Given>();
  private readonly directories = new Set<string>();
  /** The real path of a given file in a linked package, to its given path. */
  private readonly links = new Map<string, string>();

  constructor(
    private readonly disk: Disk,
    private readonly hash: Hash,
  ) {}

  update(modules: ReadonlyMap<string, string>, maxFileBytes: number): void {
    let moved = this.disk.refresh(maxFileBytes);
    this.modules = modules;
    for (const [path, source] of modules) {
      const before = this.given.get(path);
      if (before?.source === source) continue;
      this.given.set(path, { source });
      moved ||= !before || nameOf(path) === 'package.json';
    }
    if (this.given.size > modules.size) {
      for (const path of this.given.keys()) if (!modules.has(path)) this.given.delete(path);
      moved = true;
    }
    if (moved) this.index();
  }

  kindOf(path: string): 'file' | 'directory' | undefined {
    if (this.givenAt(path)) return 'file';
    return this.directories.has(path) ? 'directory' : this.disk.kindOf(path);
  }

  textOf(path: string): string | undefined {
    const given = this.givenAt(path);
    return given ? withoutByteOrderMark(given.source) : this.disk.textOf(path);
  }

  hashOf(path: string): string | undefined {
    const given = this.givenAt(path);
    if (!given) return this.disk.hashOf(path);
    return (given.hash ??= this.hash(unambiguous(withoutByteOrderMark(given.source))));
  }

  realPathOf(path: string): string {
    return this.disk.kindOf(path) ? this.disk.realPathOf(path) : path;
  }

  directoriesIn(path: string): string[] {
    const given = [...this.directories].filter(
      (other) => other !== path && parentOf(other) === path,
    );
    const names = given.map((directory) => nameOf(directory));
    return [...new Set([...this.disk.directoriesIn(path), ...names])].sort();
  }

  malformedFiles(): string[] {
    return this.disk.malformedFiles().sort();
  }

  private givenAt(path: string): Given | undefined {
    return this.given.get(this.links.get(path) ?? path);
  }

  private index(): void {
    this.layout++;
    this.directories.clear();
    this.links.clear();
    for (const path of this.given.keys()) {
      const directory = parentOf(path);
      if (!this.directories.has(directory)) {
        for (const ancestor of ancestorsOf(directory)) this.directories.add(ancestor);
      }
      if (isInPackage(path)) this.links.set(this.realPathOf(path), path);
    }
  }
}

const withoutByteOrderMark = (text: string): string =>
  text[0] === '\uFEFF' ? text.slice(1) : text;

/** UTF-8 writes every lone surrogate the same way, so two such texts would hash alike. */
const unambiguous = (text: string): string =>
  /\p{Surrogate}/u.test(text) ? `\uFEFF${JSON.stringify(text)}` : text;
