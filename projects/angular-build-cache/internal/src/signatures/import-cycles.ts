import { isDeclarationFile } from '../files/paths';
import { forEachCycle, reach } from '../program/graph';
import type { Program } from '../program/program-reader';
import type { Usage } from '../store/records';

/**
 * Per file, those that a declared component in it cannot import without a cycle. This retraces
 * Angular, which goes through the components in the program's order. It adds the imports of each
 * that closes no cycle, and so the verdict on one depends on the templates of those before it.
 */
export function importCycles(
  { files, graph }: Program,
  usages: ReadonlyMap<number, Usage>,
): Map<number, number[]> {
  const imports = new Map<number, number[]>();
  const importsOf = (node: number): number[] => {
    if (!imports.has(node)) {
      const links = files[node].links.filter(
        ({ role, path }) => role === 'eager' && !isDeclarationFile(path),
      );
      imports.set(node, graph.nodesOf(links));
    }
    return imports.get(node)!;
  };
  const wanted = new Map(
    [...usages]
      .filter(([, usage]) => usage.imports.length > 0)
      .sort(([a], [b]) => a - b)
      .map(([node, usage]) => [
        node,
        usage.imports.map((all) => all.flatMap((it) => graph.indexOfName.get(it) ?? [])),
      ]),
  );

  // Only a cycle of the graph with every wanted import can be one in the end, and most have none.
  const groupOf = new Map<number, readonly number[]>();
  for (const start of wanted.keys()) {
    forEachCycle(
      start,
      (node) => [...importsOf(node), ...(wanted.get(node)?.flat() ?? [])],
      (node) => groupOf.has(node),
      (group) => group.forEach((node) => groupOf.set(node, group)),
    );
  }

  const cycles = new Map<number, number[]>();
  for (const [node, components] of wanted) {
    const inGroup = (all: number[]): number[] =>
      all.filter((it) => groupOf.get(it) === groupOf.get(node));
    for (const targets of components) {
      const cyclic = inGroup(targets).filter((it) =>
        reach([it], (from) => inGroup(importsOf(from))).has(node),
      );
      if (cyclic.length > 0) cycles.set(node, [...(cycles.get(node) ?? []), ...cyclic]);
      else importsOf(node).push(...targets);
    }
  }
  return cycles;
}
