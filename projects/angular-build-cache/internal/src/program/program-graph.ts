import type { Hash } from '../codec';
import { reach, walkDepthFirst } from './graph-walks';
import type { ResolvedFile } from './resolutions';
import { addedBy, type Link, type ScannedFile } from './scanner';

/** Which files a program has, and in what order TypeScript finds them. Nodes are indices in `paths`. */
export class ProgramGraph {
  /** In the program's order: a file comes after those that it was first to import. */
  readonly paths: string[] = [];
  /** Also knows a merged file, by the node of its twin. */
  readonly indexOf = new Map<string, number>();
  /** What records call each file: its subject, numbered where versions of a package share one. */
  readonly names: string[] = [];
  readonly indexOfName = new Map<string, number>();
  /** The files reached only through a package. TypeScript does not emit them. */
  readonly external: ReadonlySet<number>;
  /** TypeScript takes a file of a package that is installed twice from the copy that it met first. */
  readonly merged = new Map<string, string>();
  /** A fingerprint of the list of files. */
  readonly fingerprint: string;

  constructor(
    readonly rootFiles: readonly string[],
    automatic: readonly ResolvedFile[],
    private readonly scanned: ReadonlyMap<string, ScannedFile>,
    peersOfTwins: ReadonlyMap<string, string>,
    hash: Hash,
  ) {
    const roots = rootFiles.map((path) => ({ path, external: false, packageId: undefined }));
    this.discover([...roots, ...automatic], peersOfTwins);
    for (const [path, twin] of this.merged) this.indexOf.set(path, this.indexOf.get(twin)!);
    const files = this.paths.map((path) => scanned.get(path)!);
    for (const { subject } of files) this.name(subject);

    const ownAmong = (targets: readonly ResolvedFile[]): number[] =>
      this.nodesOf(targets.filter(({ path, external }) => !external && !this.merged.has(path)));
    const own = reach(ownAmong([...roots, ...automatic]), (node) =>
      ownAmong(addedBy(files[node].links)),
    );
    this.external = new Set([...files.keys()].filter((node) => !own.has(node)));

    const isRoot = new Set(rootFiles);
    const lines = files.map(
      ({ path, subject }, node) => `${subject} ${isRoot.has(path)} ${own.has(node)}`,
    );
    this.fingerprint = hash([isRoot.size, this.merged.size, ...lines].join('\n'));
  }

  /** The files of the program that these lead to. */
  nodesOf(targets: readonly Pick<Link, 'path'>[]): number[] {
    return targets.map(({ path }) => this.indexOf.get(path)).filter((node) => node !== undefined);
  }

  private discover(
    starts: readonly ResolvedFile[],
    peersOfTwins: ReadonlyMap<string, string>,
  ): void {
    const met = new Set<string>();
    const firstCopies = new Map<string, string>();
    const meet = ({ path, packageId }: ResolvedFile): boolean => {
      if (met.has(path) || !this.scanned.has(path)) return false;
      met.add(path);
      if (packageId === undefined) return true;
      const identity = packageId + (peersOfTwins.get(path) ?? '');
      const twin = firstCopies.get(identity);
      if (twin === undefined) firstCopies.set(identity, path);
      else this.merged.set(path, twin);
      return twin === undefined;
    };
    for (const start of starts) {
      walkDepthFirst<ResolvedFile>(
        start,
        ({ path }) => addedBy(this.scanned.get(path)!.links),
        meet,
        ({ path }) => this.indexOf.set(path, this.paths.push(path) - 1),
      );
    }
  }

  private name(subject: string): void {
    let name = subject;
    for (let count = 2; this.indexOfName.has(name); count++) name = `${subject}#${count}`;
    this.indexOfName.set(name, this.names.push(name) - 1);
  }
}
