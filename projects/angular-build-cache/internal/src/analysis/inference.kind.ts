import * as v from 'valibot';
import type { Inference } from '../backend/results';
import { type Query, untracked } from '../engine/kind';
import type { PendingInference } from '../signatures/types';
import type { StepContext } from './step-context';

/** The types that are not written down in a file's declarations. */
export const inferenceKind: Query<PendingInference, Inference[], StepContext> = {
  name: 'inference',
  version: 1,
  retention: { total: 16, alike: 6 },
  schema() {
    const addresses = v.array(v.strictTuple([v.string(), v.string()]));
    return v.array(
      v.object({
        name: v.string(),
        fingerprint: v.string(),
        mentions: addresses,
        outward: addresses,
      }),
    );
  },
  place: ({ node }, { program }) => program.files[node],
  key: ({ node, cycle, types }, { program }) => ({
    source: program.files[node].hash,
    cycle,
    types,
  }),
  compute: async (pending, { backend, sliceOf }) =>
    untracked(await (await backend()).infer(sliceOf(pending.map(({ node }) => node)))),
};
