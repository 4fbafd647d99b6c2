import * as v from 'valibot';
import { diagnosticSchema } from '../backend/diagnostics';
import type { RecordedDiagnostic } from '../backend/results';
import { type Query, untracked } from '../engine/kind';
import { wholeProgram } from '../program/program.kind';
import type { CheckContext } from './check-context';

/** TypeScript's diagnostics for the whole program, for where the order of checking decides them. */
export const orderedCheckKind: Query<void, RecordedDiagnostic[], CheckContext> = {
  name: 'ordered',
  version: 1,
  retention: { total: 4, alike: 1 },
  schema: () => v.array(diagnosticSchema()),
  place: wholeProgram,
  key: (_, { states }) => ({ program: states.of('program')! }),
  compute: async (_, { backend }) => untracked([await (await backend()).checkInOrder()]),
};
