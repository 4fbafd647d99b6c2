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
      .map((to) => ({ from: from.path, to: to.path, curve: curveBetween(from, to, nodes) })),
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

/** From centre to centre. It goes round a node on its way, which would else seem to be its start. */
function curveBetween(from: GraphNode, to: GraphNode, nodes: readonly GraphNode[]): string {
  const isBlocked = nodes.some(({ x, y }) => y === from.y && x > from.x && x < to.x);
  const [start, end] = [from.y + NODE.height / 2, to.y + NODE.height / 2];
  const lane = isBlocked ? start + (end < start ? -STEP.y : STEP.y) / 2 : start;
  const gap = STEP.x - NODE.width;
  const bend = (x: number, y1: number, y2: number): string =>
    `H${x}C${x + gap / 2} ${y1} ${x + gap / 2} ${y2} ${x + gap} ${y2}`;
  const aside = isBlocked ? bend(from.x + NODE.width, start, lane) : '';
  const half = NODE.width / 2;
  return `M${from.x + half} ${start}${aside}${bend(to.x - gap, lane, end)}H${to.x + half}`;
}
