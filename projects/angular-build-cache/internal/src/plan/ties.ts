import { ancestorsOf, locate, relativePath, subjectOf } from '../files/paths';
import type { Program } from '../program/program-reader';
import type { Analysis, Tie } from '../store/records';
import type { BuildContext } from './build-context';

/** Works out what ties come to in one build. Few records have any, so it does so on demand. */
export class Ties {
  private readonly fingerprints = new Map<string, string>();

  constructor(
    private readonly context: BuildContext,
    private readonly program: Program,
    private readonly known: {
      analyses?: ReadonlyMap<number, Analysis>;
      checkNeedsOf?(node: number): string;
    } = {},
  ) {}

  hold({ ties }: { ties: readonly Tie[] }): boolean {
    return ties.every(([kind, name, fingerprint]) => this.of(kind, name) === fingerprint);
  }

  /** The backend says which ties an answer has, and leaves their fingerprints open. */
  fasten<Answer extends { ties: Tie[] }>(answer: Answer): Answer {
    return {
      ...answer,
      ties: answer.ties.map(([kind, name]) => [kind, name, this.of(kind, name)]),
    };
  }

  of(kind: Tie[0], name = ''): string {
    const key = `${kind} ${name}`;
    if (!this.fingerprints.has(key))
      this.fingerprints.set(key, this.context.hash(this.describe(kind, name)));
    return this.fingerprints.get(key)!;
  }

  private describe(kind: Tie[0], name: string): string {
    const { files, graph } = this.program;
    switch (kind) {
      case 'program':
        return JSON.stringify([
          graph.fingerprint,
          files.map(({ path, text, format, notes, links }, node) => [
            // A diagnostic says where a package really lies.
            relativePath(this.context.project.root, path),
            text + format + notes + (this.known.analyses?.get(node)?.resources ?? ''),
            graph.nodesOf(links),
          ]),
        ]);
      case 'exports':
        return JSON.stringify([this.reexports(), this.manifests()]);
      case 'module': {
        const node = graph.indexOfName.get(name);
        return node === undefined ? '' : (this.known.checkNeedsOf?.(node) ?? '');
      }
    }
  }

  /** To name a type in a declaration file, TypeScript weighs every module that passes it on. */
  private reexports(): unknown[] {
    const { files, graph } = this.program;
    const throughPackages = new Set<string>();
    const passing = files.flatMap(({ outline: { names, references }, text, links }, node) => {
      for (const { path, reference, external } of links) {
        if (external)
          throughPackages.add(
            `${references[reference].name} ${graph.names[graph.indexOf.get(path)!]}`,
          );
      }
      // An alias such as `export const Same = Other` has a symbol of its own, and does not count.
      const passesOn =
        !names ||
        names.stars.length > 0 ||
        names.exports.some(([name, mention]) => name !== mention);
      const targets = graph.nodesOf(links).map((other) => graph.names[other]);
      return passesOn
        ? [[graph.names[node], names ? [names.exports, names.stars] : text, targets]]
        : [];
    });
    return [passing, [...throughPackages].sort()];
  }

  /** And it asks each `package.json` how a file may be imported. */
  private manifests(): string[] {
    const { files, project } = this.context;
    const directories = new Set(this.program.files.map(({ directory }) => directory));
    const paths = [...new Set([...directories].flatMap(ancestorsOf))].map((it) =>
      locate(it, 'package.json'),
    );
    return paths
      .flatMap((path) =>
        files.hashOf(path) ? subjectOf(project.root, path) + files.hashOf(path) : [],
      )
      .sort();
  }
}
