import type { ScopeIndex } from '../backend/backend';
import type { Hash } from '../codec';
import type {
  Address,
  Analysis,
  ClassLink,
  DecoratedClass,
  LibraryModule,
} from '../backend/results';
import { TransitiveHashes, type Part } from './transitive-hashes';
import { written } from './facets';
import { type Binding, type Entity, joinBindings, type NameTable } from './name-table';

type Role = ClassLink['role'];
const OF_NG_MODULE: readonly Role[] = ['declares', 'imports', 'exports'];

/** What Angular's classes are to each other. It is valid while the classes and the types are the same. */
export class Classes {
  readonly scopeIndex: ScopeIndex;
  /** Evaluated values, with what Angular makes of each class among them. */
  readonly values: TransitiveHashes<Entity>;
  /** What can match in a scope. A standalone component does not pass on what it takes in. */
  private readonly scopes: TransitiveHashes<Entity>;
  /** The same with all that it takes in, which may bring providers to an NgModule. */
  private readonly injectors: TransitiveHashes<Entity>;
  private readonly libraries: ReadonlyMap<string, string>;
  private readonly declarers = new Map<Entity, Entity[]>();

  constructor(
    private readonly names: NameTable,
    private readonly analyses: ReadonlyMap<number, Pick<Analysis, 'classes'>>,
    libraries: readonly LibraryModule[],
    private readonly types: TransitiveHashes<Entity>,
    private readonly hash: Hash,
  ) {
    this.values = new TransitiveHashes(
      (it) => joinBindings([written(names, it, 'value'), [this.identityOf(it), []]]),
      hash,
    );
    this.scopes = new TransitiveHashes((entity) => this.scopeOf(entity, OF_NG_MODULE), hash);
    this.injectors = new TransitiveHashes(
      (it) => this.scopeOf(it, [...OF_NG_MODULE, 'takes']),
      hash,
    );

    const { paths } = names.program.graph;
    const declarers = new Map<string, string[]>();
    const classes = new Map<string, DecoratedClass[]>();
    for (const [node, analysis] of [...analyses].sort(([a], [b]) => a - b)) {
      classes.set(paths[node], analysis.classes);
      for (const module of this.classesOf(node)) {
        for (const declared of this.linkedFrom(module, ['declares'])) {
          this.declarers.set(declared, [...this.declarersOf(declared), module]);
          declarers.set(paths[declared.node], [
            ...(declarers.get(paths[declared.node]) ?? []),
            paths[node],
          ]);
        }
      }
    }
    this.scopeIndex = { declarers, classes, libraries };
    const exportsOf = (file: string): string[] => names.at([file, '*']).map((it) => types.of(it));
    this.libraries = new Map(
      libraries.map((it) => [it.at.join(), it.exports + it.through.flatMap(exportsOf).join()]),
    );
  }

  classesOf(node: number): Entity[] {
    const classes = this.analyses.get(node)?.classes ?? [];
    return [...new Set(classes.map(({ name }) => this.names.entity(node, 'declaration', name)))];
  }

  /** Whether a template or a host binding of the file is checked in a scope. */
  hasScope(node: number): boolean {
    return this.classesOf(node).some(
      (entity) =>
        this.declarers.has(entity) || this.at(entity).some(({ kind }) => kind === 'component'),
    );
  }

  /** Whether a component that is not standalone is in none of the program's NgModules. */
  hasUndeclaredComponent(): boolean {
    return [...this.analyses.keys()]
      .flatMap((node) => this.classesOf(node))
      .some(
        (entity) => !this.declarers.has(entity) && this.at(entity).some((it) => it.needsModule),
      );
  }

  /** A fingerprint of all that can match in the file's templates. */
  matchableIn(node: number): string {
    const all = this.classesOf(node).flatMap((entity) => {
      const [label, taken] = this.scopeOf(entity, ['takes']);
      return [label, ...[...taken, ...this.declarersOf(entity)].map((it) => this.scopes.of(it))];
    });
    return this.hash(all.join());
  }

  /** A fingerprint of the NgModules that the file has or belongs to, as far as its check sees them. */
  modulesAround(node: number): string {
    return this.classesOf(node)
      .flatMap((entity) => [
        ...this.declarersOf(entity).map(({ id }) => id),
        this.at(entity).some(({ kind }) => kind === 'module') ? this.injectors.of(entity) : '',
      ])
      .join();
  }

  /** The classes whose API the file's check depends on, given those that its templates use. */
  checkedAgainst(node: number, uses: readonly Address[]): Entity[] {
    const own = this.classesOf(node);
    const listening = own.filter((entity) => this.at(entity).some(({ listens }) => listens));
    const hosts = listening
      .flatMap((it) => this.declarersOf(it))
      .flatMap((it) => this.firstDirectivesOf(it));
    return [...new Set([...own, ...hosts, ...uses.flatMap((address) => this.names.at(address))])];
  }

  /** The files of the classes that the file's NgModules declare. */
  declaredBy(node: number): number[] {
    return this.classesOf(node).flatMap((it) =>
      this.linkedFrom(it, ['declares']).map(({ node }) => node),
    );
  }

  linksOf(entity: Entity, roles: readonly Role[]): Binding {
    const links = this.at(entity).flatMap((it) =>
      it.links.filter(({ role }) => roles.includes(role)),
    );
    return joinBindings(
      links.map(({ role, to, owner }) => {
        const linked = this.names.at(to);
        const ownerNode = owner && this.names.program.graph.indexOfName.get(owner[1]);
        const exportNames =
          ownerNode === undefined ? [] : linked.map((it) => this.exportNamesOf(it, ownerNode));
        return [
          [role, to[1], owner?.[0], this.libraries.get(to.join()), ...exportNames].join(),
          linked,
        ];
      }),
    );
  }

  identityOf(entity: Entity): string {
    return this.at(entity)
      .map(({ identity }) => identity)
      .join();
  }

  at({ kind, node, name }: Entity): DecoratedClass[] {
    const all = this.analyses.get(node)?.classes ?? [];
    return all.filter((it) => kind === 'file' || (kind === 'declaration' && it.name === name));
  }

  /** Angular checks the host listeners of all of an NgModule's directives against its first one. */
  private firstDirectivesOf(module: Entity): Entity[] {
    const directives = this.linkedFrom(module, ['declares']).filter((entity) =>
      this.at(entity).some(({ kind }) => kind === 'component' || kind === 'directive'),
    );
    const first = Math.min(...directives.map(({ node }) => node));
    return directives.filter(({ node }) => node === first);
  }

  private scopeOf(entity: Entity, roles: readonly Role[]): Part<Entity> {
    // The metadata of a library's class is in its type.
    const isTyped = this.names.isTypings(entity);
    // A class that two NgModules declare spoils the scope of each.
    const label = [
      isTyped ? this.types.of(entity) : this.identityOf(entity),
      this.declarersOf(entity).length > 1,
    ];
    return joinBindings([
      [label.join() + this.exportNamesOf(entity, entity.node), []],
      this.linksOf(entity, roles),
    ]);
  }

  /** Angular imports a class by one of the names that a module exports it under. */
  private exportNamesOf(entity: Entity, node: number): string {
    const { names } = this;
    // An NgModule in typings passes the module that it is imported from on to all that it exports.
    const isOneClass = entity.kind === 'declaration' && !names.isTypings(entity);
    return names.program.files[node].outline.names && isOneClass
      ? names.namesFor(entity, node)
      : this.types.of(names.entity(node, 'namespace'));
  }

  private linkedFrom(entity: Entity, roles: readonly Role[]): Entity[] {
    const links = this.at(entity).flatMap((it) =>
      it.links.filter(({ role }) => roles.includes(role)),
    );
    return [...new Set(links.flatMap(({ to }) => this.names.at(to)))];
  }

  private declarersOf(entity: Entity): readonly Entity[] {
    return this.declarers.get(entity) ?? [];
  }
}
