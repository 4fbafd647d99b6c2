import { layOut, NODE } from './graph-layout';

const graphOf = (imports: Record<string, string[]>) => layOut(new Map(Object.entries(imports)));

describe('layOut', () => {
  it('puts a module to the right of all that import it', () => {
    const { nodes, edges } = graphOf({ a: [], b: ['a'], c: ['a', 'b'] });
    expect(nodes.toSorted((a, b) => a.x - b.x).map(({ path }) => path)).toEqual(['c', 'b', 'a']);
    expect(edges.map(({ from, to }) => from + to)).toEqual(['cb', 'ca', 'ba']);
  });

  it('gives each module of a cycle its own place within the picture', () => {
    const { nodes, width, height } = graphOf({ a: ['b'], b: ['a'], c: ['c'], d: [], e: [] });
    const inside = nodes.filter(({ x, y }) => x + NODE.width <= width && y + NODE.height <= height);
    expect(new Set(inside.map(({ x, y }) => `${x} ${y}`)).size).toBe(5);
  });

  it('leads an edge round a module that is in its way', () => {
    const { edges } = graphOf({ a: ['b', 'c'], b: ['c'], c: [] });
    const lane = /([\d.]+)H[\d.]+C[^C]*$/.exec(edges[1].curve)![1];
    expect(Number(lane)).toBeGreaterThan(NODE.height);
  });

  it('is empty for a build without modules', () => {
    expect(graphOf({})).toEqual({ nodes: [], edges: [], width: 0, height: 0 });
  });
});
