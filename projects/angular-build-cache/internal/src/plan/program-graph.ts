import type { Hash } from '../platform';
import { type Edges, reach, walkDepthFirst } from './graph';
import type { Target } from './resolutions';
import { addedBy, type Link, type ScannedFile } from './scan';

/** Which files a program has, and in what order TypeScript finds them. Nodes are indices in `paths`. */
export class ProgramGraph {
  /** In the program's order: a file comes after those that it was first to import. */
  readonly paths: string[] = [];
  readonly indexOf = new Map<string, number>();
  /** Everything that a file names. */
  readonly imports: Edges;
  /** Without `import()`, which Angular never follows. */
  readonly eagerImports: Edges;
  /** The files reached only through a package. TypeScript does not emit them. */
  readonly external: ReadonlySet<number>;
  /** The type packages that TypeScript adds to every program, and so to every slice. */
  readonly automatic: readonly number[];
  /** A fingerprint of the list of files. */
  readonly fingerprint: string;
  /** In the order of discovery, each file with the one that led to it. */
  private readonly discoveries = new Map<string, string | undefined>();
  /** Files that are installed in two places, which TypeScript merges unless one is a root file. */
  private readonly twins = new Set<string>();

  constructor(
    readonly rootFiles: readonly string[],
    automaticTypes: readonly Target[],
    private readonly scanned: ReadonlyMap<string, ScannedFile>,
    hash: Hash,
  ) {
    const automatic = automaticTypes.map(({ path }) => path);
    for (const start of [...rootFiles, ...automatic]) this.discoverFrom(start);
    const files = this.paths.map((path) => scanned.get(path)!);
    const edgesWhere = (accepts: (link: Link) => boolean): Edges =>
      files.map(({ links }) => this.nodesOf(links.filter(accepts).map(({ path }) => path)));

    this.imports = edgesWhere(() => true);
    this.eagerImports = edgesWhere(({ role }) => role !== 'lazy');
    this.automatic = this.nodesOf(automatic);
    const own = reach(
      this.nodesOf([...rootFiles, ...automaticTypes.flatMap((t) => (t.external ? [] : t.path))]),
      edgesWhere(({ external, role }) => !external && role !== 'augments'),
    );
    this.external = new Set([...files.keys()].filter((node) => !own.has(node)));
    this.findTwins(files);

    const roots = new Set(rootFiles);
    const lines = files.map(
      ({ path, subject }, node) => `${subject} ${roots.has(path)} ${own.has(node)}`,
    );
    this.fingerprint = hash([roots.size, ...lines].join('\n'));
  }

  /**
   * Root files for the part of the program in `nodes`, which must hold all that it imports. They are
   * the files at which the whole program's walk enters that part, so the order is the same.
   */
  entriesOf(nodes: ReadonlySet<number>): readonly string[] {
    const has = (path: string | undefined): boolean => nodes.has(this.indexOf.get(path!) ?? -1);
    const roots = new Set(this.rootFiles);
    const entries: string[] = [];
    for (const [path, from] of this.discoveries) {
      if (!has(path) || has(from) || (from === undefined && !roots.has(path))) continue;
      // As a root file, a package's source would be emitted, and a twin would not be merged.
      const isPackageSource =
        this.external.has(this.indexOf.get(path)!) && !/\.d\.[cm]?ts$/.test(path);
      if (isPackageSource || this.twins.has(path)) return this.rootFiles;
      entries.push(path);
    }
    return entries;
  }

  private discoverFrom(start: string): void {
    walkDepthFirst(
      start,
      (path) => addedBy(this.scanned.get(path)!.links),
      (path, from) => {
        if (this.discoveries.has(path) || !this.scanned.has(path)) return false;
        this.discoveries.set(path, from);
        return true;
      },
      (path) => this.indexOf.set(path, this.paths.push(path) - 1),
    );
  }

  private nodesOf(paths: readonly string[]): number[] {
    return paths.map((path) => this.indexOf.get(path)).filter((node) => node !== undefined);
  }

  private findTwins(files: readonly ScannedFile[]): void {
    const firstOf = new Map<string, string>();
    for (const { links } of files) {
      for (const { path, packageId } of links) {
        if (packageId === undefined) continue;
        const first = firstOf.get(packageId) ?? path;
        firstOf.set(packageId, first);
        if (first !== path) this.twins.add(first).add(path);
      }
    }
  }
}
