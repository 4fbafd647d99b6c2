import type { Hash } from '../codec';
import type { Closures } from '../signatures/closures';
import type { Entity } from '../signatures/name-table';
import type { Surroundings } from './analyser';

/** What the check of a module depends on, besides its own files. */
export interface Dependencies {
  /** Lists of what it mentions, for their types and for their values. */
  readonly uses: Entity;
  readonly evaluates: Entity;
  /** The directives and pipes that its templates and host bindings are checked against. */
  readonly classes: readonly Entity[];
  /** What it can see of those. */
  readonly apis: Closures<Entity>;
  /** Its place in the program, and what it takes from the NgModules around it. */
  readonly scope: string;
}

export function dependenciesOf(
  { names, classes, usages, cycles }: Surroundings,
  node: number,
): Dependencies {
  const usage = usages.get(node);
  // An NgModule sets the scope of each of its components that cannot import what it uses.
  const remote = classes.declaredBy(node).filter((declared) => cycles.has(declared));
  return {
    uses: names.entity(node, 'uses'),
    evaluates: names.entity(node, 'evaluates'),
    classes: classes.checkedAgainst(node, usage?.uses ?? []),
    apis: usage?.readsByKey ? classes.fullApis : classes.apis,
    scope: JSON.stringify([
      // A file that only a package link leads to has no output, and so no facts.
      names.program.graph.external.has(node),
      usage?.scope,
      classes.modulesAround(node),
      cycles.get(node),
      remote.map((declared) => [usages.get(declared), cycles.get(declared)]),
    ]),
  };
}

export function fingerprintOf(surroundings: Surroundings, node: number, hash: Hash): string {
  const { names, types, classes } = surroundings;
  const on = dependenciesOf(surroundings, node);
  const values = names.program.files[node].outline.decorated ? classes.values.of(on.evaluates) : '';
  return hash(
    [types.of(on.uses), values, on.scope, ...on.classes.map((it) => on.apis.of(it))].join(),
  );
}
