import { CannotSlice, type Slice } from '../backend';
import type { Hash } from '../codec';
import type { BuildContext } from '../plan/build-context';
import type { Program } from '../program/program-reader';
import { needsOf } from '../store/history';
import type { Inference } from '../store/records';
import { Closures, type Part } from './closures';
import { withInference, written } from './facets';
import { type InferenceGroup, inferenceRounds } from './inference-order';
import type { Entity, NameTable } from './name-table';

/**
 * The types of a program's declarations. An edit stops here if what it infers comes out the same.
 * It lasts as long as its table of names, and so keeps its fingerprints over most edits.
 */
export class Types {
  private readonly rounds: InferenceGroup[][];
  private readonly inferences = new Map<number, { answer: Inference[]; label: string }>();
  private readonly groupNeeds = new Map<InferenceGroup, string>();
  private closures: Closures<Entity>;

  constructor(
    private readonly names: NameTable,
    private readonly hash: Hash,
  ) {
    this.rounds = inferenceRounds(names);
    this.closures = this.startAfresh();
  }

  /** The result is the same object for as long as every fingerprint is. */
  async infer(
    context: BuildContext,
    { files }: Program,
    sliceOf: (nodes: number[]) => Slice,
  ): Promise<Closures<Entity>> {
    for (const round of this.rounds) {
      const needs = new Map<number, string>();
      for (const group of round) {
        // In a cycle, records of different times could each bear out the other, and hide an error.
        const texts =
          group.nodes.length > 1 ? this.hash(group.nodes.map((it) => files[it].text).join()) : '';
        for (const node of group.nodes)
          needs.set(node, needsOf(files[node].text, texts, this.needsOf(group)));
      }
      const answers = await context.book.obtain(
        [...needs.keys()].sort((a, b) => a - b),
        {
          kind: 'inference',
          subject: (node) => files[node].subject,
          needs: (node) => needs.get(node)!,
        },
        async (misses) => (await context.backend()).infer(sliceOf(misses)),
      );
      const changes = [...answers].map(([node, answer]) =>
        this.learn(node, answer, files[node].text),
      );
      if (changes.includes(true)) this.closures = this.startAfresh();
    }
    return this.closures;
  }

  /** All that a declaration says itself, but of what it mentions only what a template can reach. */
  outwardOf(entity: Entity): string {
    const { names, closures } = this;
    const declaration = entity.kind === 'declaration' ? names.declarationOf(entity) : undefined;
    const inference = this.inferenceOf(entity);
    if (!declaration || (declaration.inferred && !inference?.fingerprint))
      return closures.of(entity);
    const mentioned = [
      ...names.resolve(entity.node, declaration.outward)[1],
      ...(inference?.outward ?? []).flatMap((address) => names.at(address)),
    ];
    return [closures.partOf(entity)[0], ...mentioned.map((it) => closures.of(it))].join();
  }

  private inferenceOf({ node, name }: Entity): Inference | undefined {
    return this.inferences.get(node)?.answer.find((it) => it.name === name);
  }

  /** Returns whether it differs from what was known. */
  private learn(node: number, answer: Inference[], text: string): boolean {
    const known = this.inferences.get(node);
    const isExact = answer.every(({ fingerprint }) => fingerprint);
    if (known?.answer === answer && isExact) return false;
    const label = JSON.stringify(answer) + (isExact ? '' : text);
    this.inferences.set(node, { answer, label });
    return known !== undefined && known.label !== label;
  }

  private needsOf(group: InferenceGroup): string {
    let needs = this.groupNeeds.get(group);
    if (needs === undefined) {
      needs = this.hash(group.label + group.outside.map((it) => this.closures.of(it)).join());
      this.groupNeeds.set(group, needs);
    }
    return needs;
  }

  private startAfresh(): Closures<Entity> {
    this.groupNeeds.clear();
    return new Closures((entity) => this.describe(entity), this.hash);
  }

  private describe(entity: Entity): Part<Entity> {
    const { names } = this;
    if (entity.kind !== 'declaration' || !names.declarationOf(entity)?.inferred) {
      return written(names, entity, 'type');
    }
    if (!this.inferences.has(entity.node)) {
      throw new CannotSlice(`a type is inferred from ${entity.id} in a way that is not tracked`);
    }
    return withInference(names, entity, this.inferenceOf(entity));
  }
}
