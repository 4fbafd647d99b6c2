import { forEachCycle } from '../program/graph-walks';
import { byId, type Part } from './transitive-hashes';
import { written } from './facets';
import type { Entity, NameTable } from './name-table';

/** Files whose inferred types may depend on each other's. Most often that is one file alone. */
export interface InferenceGroup {
  readonly nodes: readonly number[];
  /** What is written in the cycle that joins them. */
  readonly label: string;
  /** What they depend on outside that cycle. */
  readonly outside: readonly Entity[];
}

/** The files that have inferred types, in rounds: a round depends on the rounds before it alone. */
export function inferenceRounds(names: NameTable): InferenceGroup[][] {
  const parts = new Map<Entity, Part<Entity>>();
  const edgesOf = (entity: Entity): readonly Entity[] => {
    const [label, edges] = written(names, entity, 'type');
    // Before it is inferred, a type may depend on all that its file infers from.
    const isInferred = entity.kind === 'declaration' && names.declarationOf(entity)?.inferred;
    parts.set(entity, [
      label,
      isInferred ? [...edges, names.entity(entity.node, 'infersFrom')] : edges,
    ]);
    return parts.get(entity)![1];
  };

  const rounds: InferenceGroup[][] = [];
  const roundsBefore = new Map<Entity, number>();
  const take = (cycle: Entity[]): void => {
    const members = cycle.sort(byId).map((entity) => parts.get(entity)!);
    const outside = [...new Set(members.flatMap(([, edges]) => edges))].filter((it) =>
      roundsBefore.has(it),
    );
    let round = outside.reduce((last, entity) => Math.max(last, roundsBefore.get(entity)!), 0);
    const nodes = cycle.filter(({ kind }) => kind === 'infersFrom').map(({ node }) => node);
    if (nodes.length > 0) {
      const lines = members.map(([label, edges], index) =>
        [cycle[index].id, label, ...edges.map(({ id }) => id)].join(),
      );
      (rounds[round++] ??= []).push({ nodes, label: lines.join('\n'), outside });
    }
    for (const entity of cycle) roundsBefore.set(entity, round);
  };

  names.program.files.forEach(({ outline }, node) => {
    if (!outline.names?.declarations.some(({ inferred }) => inferred)) return;
    forEachCycle(names.entity(node, 'infersFrom'), edgesOf, (it) => roundsBefore.has(it), take);
  });
  return rounds;
}
