import type { Hash } from '../platform';
import { cyclesOf, type Edges } from './graph';
import { sameItems } from './project';

export interface Closures {
  /** Per node, a fingerprint of the labels and the edges of all that it leads to. */
  readonly fingerprints: readonly string[];
  /** Per node, the nodes that are in a cycle with it, itself included. */
  readonly cycles: readonly (readonly number[])[];
}

/** Remembers its last answer, which still holds after most edits: those that change no surface. */
export class ClosureHasher {
  private last: { labels: readonly string[]; edges: Edges; closures: Closures } | undefined;

  of(labels: readonly string[], edges: Edges, hash: Hash): Closures {
    const { last } = this;
    if (
      last &&
      sameItems(last.labels, labels) &&
      edges.every((targets, node) => sameItems(targets, last.edges[node]))
    ) {
      return last.closures;
    }
    this.last = { labels, edges, closures: hashClosures(labels, edges, hash) };
    return this.last.closures;
  }
}

function hashClosures(labels: readonly string[], edges: Edges, hash: Hash): Closures {
  const fingerprints = new Array<string>(labels.length);
  const cycles = new Array<readonly number[]>(labels.length);
  for (const group of cyclesOf(edges)) {
    // Until the group has its hash, an edge inside it is known by the position of its end.
    group.forEach((node, position) => (fingerprints[node] = `${position}`));
    const members = group.map(
      (node) => `${labels[node]} ${edges[node].map((next) => fingerprints[next]).join()}`,
    );
    const groupHash = hash(members.join('\n'));
    group.forEach((node, position) => {
      fingerprints[node] = position === 0 ? groupHash : `${groupHash}.${position}`;
      cycles[node] = group;
    });
  }
  return { fingerprints, cycles };
}
