import type { Address, Analysis, ProgramDependency } from '../backend/results';
import { ancestorsOf, locate, relativePath, separatorOf, subjectOf } from '../files/paths';
import type { BuildContext } from '../program/build-context';
import type { Program } from '../program/program-reader';
import type { Entity, NameTable } from '../signatures/name-table';
import type { TransitiveHashes } from '../signatures/transitive-hashes';

/** The states of the dependencies that are no files. Few records have any, so each is hashed on demand. */
export class ProgramStates {
  private readonly states = new Map<string, string | undefined>();

  constructor(
    private readonly context: BuildContext,
    private readonly names: NameTable,
    private readonly values: TransitiveHashes<Entity>,
    private readonly known: {
      analyses?: ReadonlyMap<number, Analysis>;
      checkKeyOf?(node: number): string;
    } = {},
  ) {}

  of(type: string, name = ''): string | undefined {
    const key = `${type} ${name}`;
    if (!this.states.has(key)) {
      const description = this.describe(type as ProgramDependency, name);
      this.states.set(key, description === undefined ? undefined : this.context.hash(description));
    }
    return this.states.get(key);
  }

  private get program(): Program {
    return this.names.program;
  }

  private describe(type: ProgramDependency, name: string): string | undefined {
    const { files, graph } = this.program;
    switch (type) {
      case 'program':
        return JSON.stringify([
          graph.fingerprint,
          files.map(({ path, hash, format, resolved, links }, node) => [
            // A diagnostic says where a package really lies.
            relativePath(this.context.project.root, path),
            hash + format + resolved + (this.known.analyses?.get(node)?.resourcesHash ?? ''),
            graph.nodesOf(links),
          ]),
        ]);
      case 'exports':
        return JSON.stringify([this.reexports(), this.manifests()]);
      case 'export names':
        return this.exportNames(...(JSON.parse(name) as [string, string, Address]));
      case 'module': {
        const node = graph.indexOfName.get(name);
        return node === undefined ? '' : (this.known.checkKeyOf?.(node) ?? '');
      }
      case 'separator':
        return separatorOf(this.context.project.root);
      default:
        return undefined;
    }
  }

  /** Those under which the module that a file imports by a specifier has a declaration. */
  private exportNames(importer: string, specifier: string, address: Address): string {
    const { names } = this;
    const { files, graph } = this.program;
    const { links, outline } = files[graph.indexOfName.get(importer) ?? -1] ?? {};
    const [owner] = graph.nodesOf(
      links?.filter((it) => outline.references[it.reference].name === specifier) ?? [],
    );
    const [entity] = names.at(address);
    if (owner === undefined || !entity) return '';
    return entity.kind === 'declaration' && files[owner].outline.names
      ? names.namesFor(entity, owner)
      : this.values.of(names.entity(owner, 'namespace'));
  }

  /** To name a type in a declaration file, TypeScript weighs every module that passes it on. */
  private reexports(): unknown[] {
    const { files, graph } = this.program;
    const throughPackages = new Set<string>();
    const passing = files.flatMap(({ outline: { names, references }, hash, links }, node) => {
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
        ? [[graph.names[node], names ? [names.exports, names.stars] : hash, targets]]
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
