import * as v from 'valibot';
import type { Usage } from '../backend/results';
import type { Query } from '../engine/kind';
import type { StepContext } from './step-context';

interface UsageContext extends StepContext {
  sourcesHashOf(node: number): string;
  /** Per module, a hash of all that can match in its templates. */
  readonly matchable: ReadonlyMap<number, string>;
}

/** Which directives and pipes match in a module's templates. */
export const usageKind: Query<number, Usage, UsageContext> = {
  name: 'usage',
  version: 2,
  retention: { total: 16, alike: 6 },
  schema: () =>
    v.object({
      uses: v.array(v.strictTuple([v.string(), v.string()])),
      boundNames: v.optional(v.array(v.string())),
      imports: v.array(v.object({ files: v.array(v.string()), avoidsCycles: v.boolean() })),
      scope: v.string(),
    }),
  place: (node, { program }) => program.files[node],
  key: (node, { sourcesHashOf, evaluatedBy, matchable }) => ({
    sources: sourcesHashOf(node),
    // A template may be a constant in another file.
    values: evaluatedBy(node),
    // A template means what its NgModule says, and that module is not among its imports.
    scope: matchable.get(node)!,
  }),
  stateOf: (type, name, { states }) => states.of(type, name),
  compute: async (nodes, { backend, sliceOf }) => (await backend()).usage(sliceOf(nodes)),
};
