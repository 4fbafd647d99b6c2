import ts from 'typescript';
import { membersOf } from './members';
import { inferredPlacesIn } from './visibility';

/** Syntax that has a signature of its own: a member, or a declaration without its members. */
export interface Part {
  readonly nodes: readonly ts.Node[];
  /** Those within its nodes that are parts of their own. */
  readonly without: ReadonlySet<ts.Node>;
  /** Where its types are not written down. */
  readonly inferred: readonly ts.Node[];
}

export function partsOf(nodes: readonly ts.Node[]): { shell: Part; members: Map<string, Part> } {
  const members = membersOf(nodes);
  const without = new Set([...members.values()].flat());
  const memberOf = (nodes: ts.Node[]): Part => ({
    nodes,
    without: new Set(),
    inferred: nodes.flatMap((it) =>
      inferredPlacesIn(ts.isParameter(it) && !it.type ? it.parent : it),
    ),
  });
  return {
    shell: { nodes, without, inferred: nodes.flatMap((it) => inferredPlacesIn(it, without)) },
    members: new Map([...members].map(([key, all]) => [key, memberOf(all)])),
  };
}
