import type { SemanticModel } from '../analysis/analyser';
import type { Matches } from '../backend/results';
import type { Hash } from '../codec';
import { combine, type Composite, type Key, short } from '../engine/key';
import type { Entity } from '../signatures/name-table';
import type { TransitiveHashes } from '../signatures/transitive-hashes';

/** Some declarations that a module depends on, each with all that it leads to. */
export interface Declarations extends Composite {
  readonly hashes: TransitiveHashes<Entity>;
  /** By their labels among the parts. */
  entities(): Map<string, Entity>;
}

/** A name is enough to find the declaration again, and every check's record has them all. */
const labelOf = ({ name, id }: Entity): string => name || id;

function declarations(
  hash: string,
  hashes: TransitiveHashes<Entity>,
  list: () => readonly Entity[],
  hashOf = (entity: Entity): string => hashes.of(entity),
): Declarations {
  return {
    hash,
    hashes,
    entities: () => new Map(list().map((it) => [labelOf(it), it])),
    parts: () => Object.fromEntries(list().map((it) => [labelOf(it), short(hashOf(it))])),
  };
}

/** A fingerprint of every member that a module's check can reach. */
export function allMembersFor(
  { names, types, classes, apis, usages }: SemanticModel,
  node: number,
  hash: Hash,
): string {
  const directives = apis.behind(classes.checkedAgainst(node, usages.get(node)?.uses ?? []));
  return hash([names.entity(node, 'uses'), ...directives].map((it) => types.whole.of(it)).join());
}

/**
 * All that a module's check takes from other files, apart from members, as a part of its key. With `matches`, it leaves
 * out what only the module's output takes.
 */
export function importsPart(
  { names, types: { declared: types }, classes, apis, usages, cycles }: SemanticModel,
  node: number,
  hash: Hash,
  matches?: Matches,
): Composite {
  const [uses, evaluates] = [names.entity(node, 'uses'), names.entity(node, 'evaluates')];
  const usage = usages.get(node);
  const directives = classes.checkedAgainst(node, (matches ?? usage)?.uses ?? []);
  const boundNames = usage?.boundNames && new Set(usage.boundNames);
  const seen = (it: Entity): string => apis.seenBy(it.node === node ? undefined : boundNames, it);
  // An NgModule sets the scope of each of its components that cannot import what it uses.
  const remote = classes.declaredBy(node).filter((declared) => cycles.has(declared));
  const parts: Key = {
    types: declarations(types.of(uses), types, () => types.partOf(uses)[1]),
    values: names.program.files[node].outline.decorated
      ? declarations(
          classes.values.of(evaluates),
          classes.values,
          () => classes.values.partOf(evaluates)[1],
        )
      : '',
    scope: JSON.stringify(
      matches
        ? [matches, classes.modulesAround(node)]
        : [
            // A file that only a package link leads to has no output.
            names.program.graph.external.has(node),
            usage?.scope,
            classes.modulesAround(node),
            cycles.get(node),
            remote.map((declared) => [
              { ...usages.get(declared), boundNames: undefined },
              cycles.get(declared),
            ]),
          ],
    ),
    ...(directives.length > 0 && {
      directives: declarations(directives.map(seen).join(), apis.whole, () => directives, seen),
    }),
  };
  return combine(parts, hash);
}
