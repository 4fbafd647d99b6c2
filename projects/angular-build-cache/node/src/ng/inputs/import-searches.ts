import { ancestorsOf, isInPackage, isInside, locate, parentOf } from 'angular-build-cache/internal';
import { isAbsolute, resolve } from 'pathe';
import { objectOf } from '../../files/read-json';
import { packageNameOf, PathMappings } from './path-mappings';
import { TSCONFIGS } from './snapshot';
import type { UnseenReads } from './unseen-reads';

/** An import, a `url()` or an entry point. */
export interface Search {
  readonly name: string;
  readonly from: string;
  /** The file that it led to, if any. */
  readonly found?: string;
  /** In a style sheet, a bare name is first taken for a path. */
  readonly mayBePath?: boolean;
}

const URL = /^(?![a-z]:[/\\])([a-z][\w+.-]*:|\/\/)/i;

const stringsIn = (value: unknown): string[] =>
  typeof value === 'string' ? [value] : Object.values(objectOf(value)).flatMap(stringsIn);

/**
 * esbuild does not say where it looked for a file. This adds every place that could have changed
 * what it found. It errs towards too many: unlike esbuild, it need not pick one of them.
 */
export class ImportSearches {
  private readonly done = new Set<string>();
  private readonly mappings = new Map<string, PathMappings>();
  private readonly folders = new Set<string>();

  constructor(
    private readonly reads: UnseenReads,
    private readonly options: { tsconfig?: string; mainFields?: readonly string[] },
  ) {
    if (options.tsconfig) this.mappingsOf(options.tsconfig);
  }

  /** A file that was read. The folders around it say what it is, and whether it has side effects. */
  addFile(path: string): void {
    this.reads.add('matches', path.replace(/\.([cm]?[jt]s|[jt]sx)$/, ''));
    this.addFolder(parentOf(path));
  }

  add(search: Search): void {
    const { name, from, found, mayBePath } = search;
    if (URL.test(name) || !this.isNew(`${from}\0${name}\0${found}`)) return;
    this.addFolder(from);
    if (found) this.addFile(found);
    const withoutSuffix = name.replace(/(?<=.)[?#].*/, '');
    if (withoutSuffix !== name) this.add({ ...search, name: withoutSuffix });

    const isPath = /^\.\.?([/\\]|$)/.test(name) || isAbsolute(name);
    if (name.includes('*') && isPath) return this.addPattern(resolve(from, name));
    if (isPath || mayBePath) this.addPath(locate(from, name.replace(/^\.\//, '')));
    if (!isPath) {
      const mappings = this.mappingsFor(from);
      if (mappings && this.isNew(`mapped ${mappings.tsconfig}\0${name}`))
        for (const path of mappings.candidatesFor(name)) this.addPath(path);
      this.addPackage(name, from, found);
    }
    for (const other of this.replacementsAround(from)) this.add(other);
  }

  private isNew(key: string): boolean {
    return this.done.size < this.done.add(key).size;
  }

  /** With all above it, as a `package.json` or a tsconfig there holds for it too. */
  private addFolder(folder: string): void {
    const { reads } = this;
    for (let path = folder; !this.folders.has(path); path = parentOf(path)) {
      this.folders.add(path);
      reads.add('folder', path);
      this.mappingsIn(path);
      if (path !== reads.view.root && reads.mayRead(parentOf(path))) continue;
      reads.add('above', path);
      for (const above of ancestorsOf(path)) if (reads.mayRead(above)) this.mappingsIn(above);
      return;
    }
  }

  /** As a file with any ending, and as a folder with an index or a `package.json`. */
  private addPath(path: string): void {
    const { reads } = this;
    const { snapshot } = reads.view;
    if (!this.isNew(`path ${path}`)) return;
    reads.add('matches', path);
    if (!snapshot.isFolder(path)) return;
    this.addFolder(path);
    reads.add('matches', locate(path, 'index'));
    const manifest = (snapshot.has(path, 'package.json') && snapshot.manifestOf(path)) || {};
    for (const main of (this.options.mainFields ?? []).map((field) => manifest[field])) {
      if (typeof main !== 'string') continue;
      reads.add('matches', resolve(path, main));
      reads.add('matches', resolve(path, main, 'index'));
    }
  }

  private addPackage(name: string, from: string, found: string | undefined): void {
    const { snapshot } = this.reads.view;
    for (const above of snapshot.foldersWithPackages(from)) {
      const packages = locate(above, 'node_modules');
      const place = locate(packages, packageNameOf(name));
      this.addPath(place);
      this.addPath(locate(packages, name));
      if (found && [place, snapshot.realPathOf(place)].some((it) => isInside(it, found))) return;
    }
  }

  /** For an import whose name is put together as the program runs. */
  private addPattern(pattern: string): void {
    this.reads.add('tree', parentOf(`${pattern.split('*')[0]}_`));
  }

  /** Where the fields `browser` and `imports` of the nearest package send some of its imports. */
  private replacementsAround(folder: string): Search[] {
    const { snapshot } = this.reads.view;
    const from = snapshot.packageAround(folder);
    if (!from || !this.isNew(`replacements ${from}`)) return [];
    const { browser, imports } = snapshot.manifestOf(from) ?? {};
    // A path in `imports` is taken as it is, with no search.
    const names = [
      ...stringsIn(objectOf(browser)),
      ...stringsIn(imports).filter((it) => !it.startsWith('.')),
    ];
    return names.map((name) => ({ name, from, mayBePath: true }));
  }

  private mappingsFor(folder: string): PathMappings | undefined {
    if (isInPackage(folder)) return undefined;
    if (this.options.tsconfig) return this.mappingsOf(this.options.tsconfig);
    return ancestorsOf(folder)
      .map((it) => this.mappingsIn(it))
      .find(Boolean);
  }

  /** Without a tsconfig among its options, esbuild reads each that it comes by, and what that extends. */
  private mappingsIn(folder: string): PathMappings | undefined {
    if (this.options.tsconfig || isInPackage(folder)) return undefined;
    const name = TSCONFIGS.find((it) => this.reads.view.snapshot.has(folder, it));
    return name === undefined ? undefined : this.mappingsOf(locate(folder, name));
  }

  private mappingsOf(tsconfig: string): PathMappings {
    let mappings = this.mappings.get(tsconfig);
    if (!mappings) this.mappings.set(tsconfig, (mappings = new PathMappings(tsconfig, this.reads)));
    return mappings;
  }
}
