import * as v from 'valibot';
import { diagnosticSchema } from '../backend/diagnostics';
import { type Check, type Matches, STAGES } from '../backend/results';
import type { Kind } from '../engine/kind';
import { type CheckContext, stateOfCheckDependency } from './check-context';
import { importsPart } from './imports';

export interface VerdictInput {
  readonly node: number;
  readonly matches: Matches;
}

/**
 * That a module's types and templates have no errors, with their warnings. This is the slow part of
 * a check, and unlike the rest it does not depend on how the module is emitted. So its namespace has
 * only the options that can change it, and all configurations and targets share it. `null` takes the
 * place of one that verifying has found wrong.
 */
export const verdictKind: Kind<VerdictInput, Check['diagnostics'] | null, CheckContext> = {
  name: 'verdict',
  version: 2,
  retention: { total: 12, alike: 6 },
  schema: () =>
    v.nullable(
      v.array(
        v.intersect([
          diagnosticSchema(),
          v.object({ stage: v.picklist(STAGES), severity: v.literal('warning') }),
        ]),
      ),
    ),
  place: ({ node }, { program }) => program.files[node],
  key: ({ node, matches }, { program, hash }) => ({
    sources: program.sourcesOf(node).hash,
    imports: importsPart(program.model, node, hash, matches).hash,
  }),
  stateOf: (type, name, context, { node }) => stateOfCheckDependency(type, name, context, node),
  // Only the CLI's own builds have its wording of a warning.
  accepts: (warnings, _, { project }) =>
    !warnings || project.target.name === 'ngc' || warnings.every(({ forTarget }) => forTarget),
};
