import * as v from 'valibot';
import type { BuildDiagnostic } from '../api';
import { locate } from '../files/paths';
import type { RecordedDiagnostic } from './results';

/** The form in which the Angular CLI takes a diagnostic. */
export interface EsbuildMessage {
  text: string;
  location?: { file: string } | null;
  notes?: EsbuildMessage[];
}

/** In a record, a path in a message is relative and stands between two of these. */
export const PATH_MARK = '\uFFFF';

export const hasErrors = (diagnostics: readonly BuildDiagnostic[]): boolean =>
  diagnostics.some(({ severity }) => severity === 'error');

/** Puts this checkout's paths into a text from a record. */
export const withPaths = (text: string, root: string): string =>
  text.replace(/\uFFFF([^\uFFFF\n]*)\uFFFF/g, (_, path: string) => locate(root, path));

export function fromRecord(recorded: RecordedDiagnostic, root: string): BuildDiagnostic {
  const { path, line, column, code, severity, message, formatted } = recorded;
  return {
    ...(path !== undefined && { path, line, column }),
    code,
    severity,
    message: withPaths(message, root),
    formatted: withPaths(formatted, root),
  };
}

export const diagnosticSchema = (): v.GenericSchema<unknown, RecordedDiagnostic> =>
  v.object({
    path: v.optional(v.string()),
    line: v.optional(v.number()),
    column: v.optional(v.number()),
    code: v.string(),
    severity: v.picklist(['error', 'warning']),
    message: v.string(),
    formatted: v.string(),
    forTarget: v.optional(v.string()),
  });
