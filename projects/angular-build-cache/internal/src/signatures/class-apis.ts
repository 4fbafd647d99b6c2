import type { ClassApi } from '../backend/results';
import type { Hash } from '../codec';
import { reach } from '../program/graph-walks';
import type { Classes } from './classes';
import { type Entity, joinBindings } from './name-table';
import { type Part, TransitiveHashes } from './transitive-hashes';
import type { Types } from './types';

/** A class with its bases, for a template that depends only on the inputs and outputs that it binds. */
interface Lineage {
  readonly common: string;
  readonly bindings: ClassApi['bindings'];
}

/** What a template that uses a class is checked against, besides the members that its check asks for. */
export class ClassApis {
  readonly whole: TransitiveHashes<Entity>;
  private readonly lineages = new Map<Entity, Lineage | undefined>();

  constructor(
    private readonly classes: Classes,
    private readonly types: Types,
    private readonly hash: Hash,
  ) {
    this.whole = new TransitiveHashes((entity) => this.describe(entity), hash);
  }

  /** For a template that binds by these names, or by any. */
  seenBy(boundNames: ReadonlySet<string> | undefined, entity: Entity): string {
    const lineage = boundNames && this.lineageOf(entity);
    if (!lineage) return this.whole.of(entity);
    const { common, bindings } = lineage;
    // A subclass may give a property another name, or say more of it.
    const bound = new Set(
      bindings
        .filter((it) => it.isRequired || it.names.some((name) => boundNames.has(name)))
        .map((it) => it.property),
    );
    const seen = bindings.filter(({ property }) => bound.has(property));
    return seen.length > 0 ? this.hash(common + seen.map((it) => it.fingerprint).join()) : common;
  }

  /** The classes, with their bases, their host directives and the types of their transforms. */
  behind(entities: readonly Entity[]): Set<Entity> {
    return reach(entities, (it) => this.classes.linksOf(it, ['extends', 'restsOn'])[1]);
  }

  private describe(entity: Entity): Part<Entity> {
    const { classes, types } = this;
    const apis = classes.at(entity).map(({ api }) => api.whole);
    const label = [classes.identityOf(entity), ...apis, types.declared.of(entity)].join();
    // Typings have no links, and may yet have a base or a host directive among the sources.
    const rest = this.isOpaque(entity) ? types.declared.partOf(entity)[1] : [];
    return joinBindings([[label, rest], classes.linksOf(entity, ['extends', 'restsOn'])]);
  }

  private lineageOf(entity: Entity): Lineage | undefined {
    if (!this.lineages.has(entity)) this.lineages.set(entity, this.traceLineage(entity));
    return this.lineages.get(entity);
  }

  private traceLineage(entity: Entity): Lineage | undefined {
    const { classes, types } = this;
    const chain = [...reach([entity], (it) => classes.linksOf(it, ['extends'])[1])];
    // The check of a generic directive passes it all its inputs, to infer its type arguments.
    if (
      classes.at(entity).some(({ api }) => api.isGeneric) ||
      chain.some((it) => this.isOpaque(it))
    )
      return undefined;
    const lines = chain.map((it) => {
      const [route, others] = classes.linksOf(it, ['restsOn']);
      const apis = classes.at(it).map(({ api }) => api.common);
      return [
        classes.identityOf(it),
        ...apis,
        types.declared.of(it),
        route,
        ...others.map((other) => this.whole.of(other)),
      ].join();
    });
    const bindings = chain.flatMap((it, depth) =>
      classes
        .at(it)
        .flatMap(({ api }) =>
          api.bindings.map((binding) => ({ ...binding, fingerprint: depth + binding.fingerprint })),
        ),
    );
    return { common: this.hash(lines.join('\n')), bindings };
  }

  private isOpaque(entity: Entity): boolean {
    return entity.kind !== 'declaration' || this.types.names.isTypings(entity);
  }
}
