import { isDeclarationFile } from '../files/paths';
import { forEachCycle, walkDepthFirst } from '../program/graph-walks';
import type { Program } from '../program/program-reader';
import type { Usage } from '../backend/results';

/**
 * Per file, the indices of the components whose imports would close a cycle. This retraces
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
  const nodesOf = (names: string[]): number[] =>
    names.flatMap((it) => graph.indexOfName.get(it) ?? []);
  const declaring = [...usages].filter(([, usage]) => usage.imports.some((it) => it.avoidsCycles));

  // Only a cycle of the graph with every wanted import can be one in the end, and most have none.
  const groupOf = new Map<number, readonly number[]>();
  for (const [start] of declaring) {
    forEachCycle(
      start,
      (node) => [
        ...importsOf(node),
        ...(usages.get(node)?.imports.flatMap((it) => nodesOf(it.files)) ?? []),
      ],
      (node) => groupOf.has(node),
      (group) => group.forEach((node) => groupOf.set(node, group)),
    );
  }

  const cycles = new Map<number, number[]>();
  for (const [node, usage] of [...usages]
    .filter(([it]) => groupOf.has(it))
    .sort(([a], [b]) => a - b)) {
    const inGroup = (all: number[]): number[] =>
      all.filter((it) => groupOf.get(it) === groupOf.get(node));
    let verdicts = new Map([[node, true]]);
    usage.imports.forEach(({ files: names, avoidsCycles }, index) => {
      const targets = inGroup(nodesOf(names));
      const leadBack = avoidsCycles
        ? targets.filter((it) => leadsBack(it, (from) => inGroup(importsOf(from)), verdicts))
        : [];
      if (leadBack.length > 0) {
        cycles.set(node, [...(cycles.get(node) ?? []), index]);
      } else if (names.length > 0) {
        importsOf(node).push(...targets);
        verdicts = new Map([[node, true]]);
      }
    });
  }
  return cycles;
}

/**
 * Angular's search. It takes a file that is still being searched for harmless, and keeps what it
 * concludes from that until it adds an import. So it can overlook the cycle of a second component.
 */
function leadsBack(
  start: number,
  importsOf: (node: number) => number[],
  verdicts: Map<number, boolean>,
): boolean {
  let found = false;
  const meet = (node: number): boolean => {
    found ||= verdicts.get(node) === true;
    if (found || verdicts.has(node)) return false;
    verdicts.set(node, false);
    return true;
  };
  walkDepthFirst(start, importsOf, meet, (node) => verdicts.set(node, found));
  return found;
}
