export const NODE = { width: 124, height: 26 };
const STEP = { x: 156, y: 33 };

export interface GraphNode {
  readonly path: string;
  readonly x: number;
  readonly y: number;
}

export interface Graph {
  readonly nodes: readonly GraphNode[];
  /** `curve` is the `d` of an SVG path. */
  readonly edges: readonly { from: string; to: string; curve: string }[];
  readonly width: number;
  readonly height: number;
}

/** Columns from left to right, each module to the right of those that import it. */
export function layOut(imports: ReadonlyMap<string, readonly string[]>): Graph {
  const columns = columnsOf(imports);
  const rows = Math.max(0, ...columns.map(({ length }) => length));
  const nodes = columns.flatMap((column, x) =>
    column.map((path, y) => ({
      path,
      x: x * STEP.x,
      y: (y + (rows - column.length) / 2) * STEP.y,
    })),
  );
  const edges = nodes.flatMap((from) =>
    nodes
      .filter(({ path }) => imports.get(from.path)!.includes(path))
      .map((to) => ({ from: from.path, to: to.path, curve: curveBetween(from, to) })),
  );
  return {
    nodes,
    edges,
    width: Math.max(0, ...nodes.map(({ x }) => x + NODE.width)),
    height: Math.max(0, ...nodes.map(({ y }) => y + NODE.height)),
  };
}

function columnsOf(imports: ReadonlyMap<string, readonly string[]>): string[][] {
  const columns: string[][] = [];
  let left = [...imports.keys()];
  while (left.length > 0) {
    const imported = new Set(left.flatMap((path) => imports.get(path)!));
    const free = left.filter((path) => !imported.has(path));
    // In a cycle none is free, and any may go first.
    const column = free.length > 0 ? free : left.slice(0, 1);
    columns.push(column);
    left = left.filter((path) => !column.includes(path));
  }
  return columns;
}

/** It keeps its height until the last gap, and so passes between the nodes of a column or behind one. */
function curveBetween(from: GraphNode, to: GraphNode): string {
  const [x1, y1] = [from.x + NODE.width, from.y + NODE.height / 2];
  const [x2, y2] = [to.x, to.y + NODE.height / 2];
  const middle = x2 - (STEP.x - NODE.width) / 2;
  const turn = Math.max(x1, x2 - (STEP.x - NODE.width));
  return `M${x1} ${y1}H${turn}C${middle} ${y1} ${middle} ${y2} ${x2} ${y2}`;
}
