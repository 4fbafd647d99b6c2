import type { Hash } from '../codec';
import { forEachCycle } from '../program/graph-walks';

/** What a node adds to a fingerprint, and the nodes that it depends on. */
export type Part<Node> = readonly [label: string, edges: readonly Node[]];

/** Fingerprints a node with all that it leads to, when first asked. */
export class TransitiveHashes<Node extends { readonly id: string }> {
  private readonly fingerprints = new Map<Node, string>();
  private readonly parts = new Map<Node, Part<Node>>();

  constructor(
    private readonly describe: (node: Node) => Part<Node>,
    private readonly hash: Hash,
  ) {}

  of(node: Node): string {
    const isDone = (other: Node): boolean => this.fingerprints.has(other);
    if (!isDone(node)) {
      forEachCycle(
        node,
        (other) => this.partOf(other)[1],
        isDone,
        (group) => this.close(group),
      );
    }
    return this.fingerprints.get(node)!;
  }

  partOf(node: Node): Part<Node> {
    let part = this.parts.get(node);
    if (!part) this.parts.set(node, (part = this.describe(node)));
    return part;
  }

  private close(group: Node[]): void {
    const { fingerprints } = this;
    // Sorted, so that the result does not depend on where the walk entered the cycle.
    group.sort(byId);
    const members = group.map((node) => {
      const [label, edges] = this.partOf(node);
      return `${node.id} ${label} ${edges.map((next) => fingerprints.get(next) ?? next.id).join()}`;
    });
    const groupHash = this.hash(members.join('\n'));
    group.forEach((node, position) =>
      fingerprints.set(node, position === 0 ? groupHash : `${groupHash}.${position}`),
    );
  }
}

const byId = (a: { id: string }, b: { id: string }): number => (a.id < b.id ? -1 : 1);
