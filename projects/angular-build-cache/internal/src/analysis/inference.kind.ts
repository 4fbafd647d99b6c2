import * as v from 'valibot';
import type { Inference } from '../backend/results';
import type { Query } from '../engine/kind';
import { withMemberDependencies } from '../signatures/member-dependencies';
import type { Types } from '../signatures/types';
import type { StepContext } from './step-context';

interface InferenceContext extends StepContext {
  /** With the code that a type is inferred from in the place of that type, so that no inference waits for another. */
  readonly sources: Types;
}

/** The types that are not written down in a file's declarations. */
export const inferenceKind: Query<number, Inference[], InferenceContext> = {
  name: 'inference',
  version: 2,
  retention: { total: 16, alike: 6 },
  schema: () =>
    v.array(
      v.object({
        name: v.string(),
        fingerprint: v.string(),
        mentions: v.array(v.strictTuple([v.string(), v.string()])),
        isCoarse: v.optional(v.boolean()),
      }),
    ),
  place: (node, { program }) => program.files[node],
  key: (node, { program, sources }) => ({
    source: program.files[node].hash,
    types: sources.declared.of(sources.names.entity(node, 'infersFrom')),
  }),
  stateOf: (type, name, { sources }, node) =>
    type === 'members'
      ? sources.stateOfMembers(name)
      : sources.whole.of(sources.names.entity(node, 'infersFrom')),
  async compute(nodes, { backend, sliceOf, program }) {
    const inferred = await (await backend()).infer(sliceOf(nodes));
    return inferred.map((it, index) =>
      withMemberDependencies(it, program.graph.names[nodes[index]]),
    );
  },
};
