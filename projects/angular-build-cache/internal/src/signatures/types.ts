import { CannotSlice } from '../backend/backend';
import type { Inference } from '../backend/results';
import type { Hash } from '../codec';
import { withInference, written } from './facets';
import { type InferenceGroup, inferenceRounds } from './inference-order';
import type { Entity, NameTable } from './name-table';
import { type Part, TransitiveHashes } from './transitive-hashes';

/** A file whose types are to be inferred, with hashes of all that they can be inferred from. */
export interface PendingInference {
  readonly node: number;
  /** The texts of the files that are inferred together with it, if there are any. */
  readonly cycle: string;
  readonly types: string;
}

/**
 * The types of a program's declarations. An edit stops here if what it infers comes out the same.
 * It lasts as long as its table of names, and so keeps its fingerprints over most edits.
 */
export class Types {
  private readonly rounds: InferenceGroup[][];
  private readonly inferences = new Map<number, { inferences: Inference[]; label: string }>();
  private readonly groupInputs = new Map<InferenceGroup, string>();
  private hashes: TransitiveHashes<Entity>;

  constructor(
    private readonly names: NameTable,
    private readonly hash: Hash,
  ) {
    this.rounds = inferenceRounds(names);
    this.hashes = this.startAfresh();
  }

  /** The result is the same object for as long as every fingerprint is. */
  async infer(
    inferAll: (pending: PendingInference[]) => Promise<Map<PendingInference, Inference[]>>,
  ): Promise<TransitiveHashes<Entity>> {
    const { files } = this.names.program;
    for (const round of this.rounds) {
      const pending = round.flatMap((group) => {
        // In a cycle, records of different times could each confirm the other, and hide an error.
        const cycle =
          group.nodes.length > 1 ? this.hash(group.nodes.map((it) => files[it].hash).join()) : '';
        return group.nodes.map((node) => ({ node, cycle, types: this.inputsOf(group) }));
      });
      const inferred = await inferAll(pending.sort((a, b) => a.node - b.node));
      const changes = [...inferred].map(([{ node }, all]) =>
        this.learn(node, all, files[node].hash),
      );
      if (changes.includes(true)) this.hashes = this.startAfresh();
    }
    return this.hashes;
  }

  /** All that a declaration says itself, but of what it mentions only what a template can reach. */
  outwardOf(entity: Entity): string {
    const { names, hashes } = this;
    const declaration = entity.kind === 'declaration' ? names.declarationOf(entity) : undefined;
    const inference = this.inferenceOf(entity);
    if (!declaration || (declaration.inferred && !inference?.fingerprint)) return hashes.of(entity);
    const mentioned = [
      ...names.resolve(entity.node, declaration.outward)[1],
      ...(inference?.outward ?? []).flatMap((address) => names.at(address)),
    ];
    return [hashes.partOf(entity)[0], ...mentioned.map((it) => hashes.of(it))].join();
  }

  private inferenceOf({ node, name }: Entity): Inference | undefined {
    return this.inferences.get(node)?.inferences.find((it) => it.name === name);
  }

  /** Returns whether it differs from what was known. */
  private learn(node: number, inferences: Inference[], sourceHash: string): boolean {
    const known = this.inferences.get(node);
    const isExact = inferences.every(({ fingerprint }) => fingerprint);
    if (known?.inferences === inferences && isExact) return false;
    const label = JSON.stringify(inferences) + (isExact ? '' : sourceHash);
    this.inferences.set(node, { inferences, label });
    return known !== undefined && known.label !== label;
  }

  private inputsOf(group: InferenceGroup): string {
    let inputs = this.groupInputs.get(group);
    if (inputs === undefined) {
      inputs = this.hash(group.label + group.outside.map((it) => this.hashes.of(it)).join());
      this.groupInputs.set(group, inputs);
    }
    return inputs;
  }

  private startAfresh(): TransitiveHashes<Entity> {
    this.groupInputs.clear();
    return new TransitiveHashes((entity) => this.describe(entity), this.hash);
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
