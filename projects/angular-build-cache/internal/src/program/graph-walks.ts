/** The nodes that `starts` lead to, themselves included, the nearest first. */
export function reach<Node>(
  starts: Iterable<Node>,
  successorsOf: (node: Node) => Iterable<Node>,
): Set<Node> {
  const reached = new Set(starts);
  for (const node of reached) for (const next of successorsOf(node)) reached.add(next);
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
 * Finds the groups of nodes that all lead to each other (Tarjan's algorithm), among those that
 * `start` leads to. A group comes after those that it points to, and `take` must make it done.
 */
export function forEachCycle<Node>(
  start: Node,
  successorsOf: (node: Node) => readonly Node[],
  isDone: (node: Node) => boolean,
  take: (group: Node[]) => void,
): void {
  const open: Node[] = [];
  const places = new Map<Node | undefined, { depth: number; lowest: number }>();
  const lower = (node: Node | undefined, to: number): void => {
    const place = places.get(node);
    if (place) place.lowest = Math.min(place.lowest, to);
  };
  const meet = (node: Node, from: Node | undefined): boolean => {
    if (isDone(node)) return false;
    const place = places.get(node);
    if (place) lower(from, place.depth);
    else places.set(node, { depth: open.length, lowest: open.push(node) - 1 });
    return !place;
  };
  const leave = (node: Node, from: Node | undefined): void => {
    const { depth, lowest } = places.get(node)!;
    if (lowest < depth) lower(from, lowest);
    else take(open.splice(depth));
  };
  walkDepthFirst(start, successorsOf, meet, leave);
}
