import type { BuildDiagnostic, BuildEvent, BuildResult } from '../api';
import { hasErrors } from '../backend/diagnostics';
import { relativePath } from '../files/paths';
import type { BuildContext } from '../program/build-context';
import type { Outcome } from '../targets/target';

export type Report = (event: BuildEvent) => void;

export function resultOf({ diagnostics, checked, modules }: Outcome, report: Report): BuildResult {
  const result: BuildResult = {
    ok: !hasErrors(diagnostics),
    outputs: {},
    diagnostics,
    compiled: [],
    reused: [],
    reasons: {},
    checked: [...checked.keys()],
    checkReasons: Object.fromEntries(checked),
  };
  checked.forEach((reason, path) => report({ type: 'checked', path, reason }));
  for (const { path, files, reason } of modules) {
    for (const [outputPath, text] of files) result.outputs[outputPath] = text;
    if (reason) {
      result.compiled.push(path);
      result.reasons[path] = reason;
    } else {
      result.reused.push(path);
    }
    report(reason ? { type: 'compiled', path, reason } : { type: 'reused', path });
  }
  return result;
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
