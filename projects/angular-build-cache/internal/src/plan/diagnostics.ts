import type { BuildDiagnostic } from '../api';
import { locate, relativePath } from '../files/paths';
import type { Check, RecordedDiagnostic, Stage } from '../store/records';
import type { BuildContext } from './build-context';

/** `ngc` reports each of these groups only if those before it had no error. */
const GROUPS: Stage[][] = [['types'], ['metadata', 'templates', 'extended'], ['declarations']];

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

/** Puts the diagnostics of all files in the order, and to the extent, that `ngc` reports them. */
export function asReported(
  { project }: BuildContext,
  all: Check['diagnostics'],
): BuildDiagnostic[] {
  const reported: BuildDiagnostic[] = [];
  for (const group of GROUPS) {
    if (hasErrors(reported)) break;
    for (const wanted of group) {
      for (const it of all) if (it.stage === wanted) reported.push(fromRecord(it, project.root));
    }
  }
  return reported;
}

/** `ngc` turns such bytes into U+FFFD without a word. The output is the same here, but not silent. */
export function encodingWarnings({ files, project }: BuildContext): BuildDiagnostic[] {
  return files.malformedFiles().map((file) => {
    const path = relativePath(project.root, file);
    const message =
      'This file is not valid UTF-8, so some of its characters were read as U+FFFD. Save it as UTF-8.';
    // TypeScript's code for a file that it cannot read as text.
    const code = 'TS1490';
    const formatted = `${path} - warning ${code}: ${message}\n`;
    return { path, code, severity: 'warning', message, formatted };
  });
}
