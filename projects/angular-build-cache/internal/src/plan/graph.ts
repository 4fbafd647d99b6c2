/** For each node, by index, the nodes that it points to. */
export type Edges = readonly (readonly number[])[];

/** The nodes that `starts` lead to, themselves included, along any of the sets of edges. */
export function reach(starts: Iterable<number>, ...edgeSets: Edges[]): Set<number> {
  const reached = new Set(starts);
  for (const node of reached) {
    for (const edges of edgeSets) for (const next of edges[node]) reached.add(next);
  }
  return reached;
}

/** A depth-first walk that needs no call stack, as a chain of imports can be very long. */
export function walkDepthFirst<Node>(
  start: Node,
  successorsOf: (node: Node) => readonly Node[],
  /** Returns whether to go on into the node. */
  meet: (node: Node, from: Node | undefined) => boolean,
  leave: (node: Node, from: Node | undefined) => void,
): void {
  const path: { node: Node; rest: Iterator<Node> }[] = [];
  const step = (node: Node): void => {
    if (meet(node, path.at(-1)?.node)) path.push({ node, rest: successorsOf(node).values() });
  };
  step(start);
  while (path.length > 0) {
    const next = path.at(-1)!.rest.next();
    if (next.done) leave(path.pop()!.node, path.at(-1)?.node);
    else step(next.value);
  }
}

/**
 * The groups of nodes that all lead to each other (Tarjan's algorithm). A group comes after those
 * that it points to, and its members are in ascending order.
 */
export function cyclesOf(edges: Edges): number[][] {
  const groups: number[][] = [];
  const open: number[] = [];
  const depth = new Array<number>(edges.length).fill(-1);
  const lowest = new Array<number>(edges.length).fill(Infinity);
  const lower = (node: number | undefined, to: number): void => {
    if (node !== undefined) lowest[node] = Math.min(lowest[node], to);
  };
  const meet = (node: number, from: number | undefined): boolean => {
    const isNew = depth[node] < 0;
    if (isNew) depth[node] = lowest[node] = open.push(node) - 1;
    else lower(from, depth[node]);
    return isNew;
  };
  const leave = (node: number, from: number | undefined): void => {
    if (lowest[node] < depth[node]) return lower(from, lowest[node]);
    const group = open.splice(depth[node]).sort((a, b) => a - b);
    for (const member of group) depth[member] = Infinity;
    groups.push(group);
  };
  edges.forEach((_, start) => walkDepthFirst(start, (node) => edges[node], meet, leave));
  return groups;
}
