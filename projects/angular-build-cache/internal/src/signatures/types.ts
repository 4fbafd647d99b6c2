import { ALL_MEMBERS } from '../backend/members';
import type { Inference } from '../backend/results';
import type { Hash } from '../codec';
import { isDeclarationFile } from '../files/paths';
import { signed, written } from './facets';
import { membersNamedBy } from './member-dependencies';
import { ALL_GLOBALS, type Entity, joinBindings, type NameTable } from './name-table';
import { type Part, TransitiveHashes } from './transitive-hashes';

/** Fingerprints of the types of a program's declarations and members. */
export class Types {
  /** An entity with all that it leads to, short of the members of classes and interfaces. */
  readonly declared: TransitiveHashes<Entity>;
  /** With those too, for work that nobody has watched. */
  readonly whole: TransitiveHashes<Entity>;
  private readonly states = new Map<string, string>();

  constructor(
    readonly names: NameTable,
    /** Where it has none, the source of a type stands for it. */
    private readonly inferences: ReadonlyMap<number, readonly Inference[]>,
    private readonly hash: Hash,
  ) {
    this.declared = new TransitiveHashes((entity) => {
      const [label, edges] = this.describe(entity);
      const inference = this.inferenceOf(entity);
      return [
        inference?.isCoarse ? label + this.whole.of(entity) + this.whole.of(ALL_GLOBALS) : label,
        edges,
      ];
    }, hash);
    this.whole = new TransitiveHashes((entity) => {
      const [label, edges] = this.describe(entity);
      const hasMembers =
        entity.kind === 'declaration' && names.declarationOf(entity)?.members.length;
      const sides = hasMembers
        ? Object.values(ALL_MEMBERS).map((key) => names.member(entity, key))
        : [];
      return [label, [...edges, ...sides]];
    }, hash);
  }

  /** For the name of a dependency on `members`. */
  stateOfMembers(name: string): string {
    let state = this.states.get(name);
    if (state === undefined) {
      const entities = membersNamedBy(name).flatMap((address) => this.names.at(address));
      const all = entities.map((it) => this.declared.of(it));
      this.states.set(name, (state = all.length === 1 ? all[0] : this.hash(all.join())));
    }
    return state;
  }

  /** The paths of the modules whose inferred types all have fingerprints. Those in globals have none. */
  settledFiles(): string[] {
    return this.names.program.files
      .filter(({ path, outline }, node) => {
        const isExact = this.inferences.get(node)?.every((it) => it.fingerprint) ?? true;
        return isExact && outline.names && !outline.global && !isDeclarationFile(path);
      })
      .map(({ path }) => path);
  }

  private inferenceOf({ node, name }: Entity): Inference | undefined {
    return this.inferences.get(node)?.find((it) => it.name === name);
  }

  private describe(entity: Entity): Part<Entity> {
    const { names } = this;
    const { node } = entity;
    const type = written(names, entity, 'type');
    const source = names.sourceOf(entity);
    if (!source) return type;
    const { fingerprint, mentions = [] } = this.inferenceOf(entity) ?? {};
    const inferred: Part<Entity> = fingerprint
      ? [fingerprint, mentions.flatMap((address) => names.at(address))]
      : source[0]
        ? signed(names, node, source)
        : [names.program.files[node].hash, [names.entity(node, 'infersFrom')]];
    return joinBindings([type, inferred]);
  }
}
