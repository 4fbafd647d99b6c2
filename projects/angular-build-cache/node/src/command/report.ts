import type { BuildResult } from 'angular-build-cache/internal';
import type { Verdict } from './build/verify';
import { onOneLine, plural, type Terminal } from './terminal';

export interface ReportSettings {
  readonly explain: boolean;
  readonly json: boolean;
}

export interface Outcome {
  readonly result: BuildResult;
  /** That of `--verify`. */
  readonly verdict?: Verdict;
}

export const hasPassed = ({ result, verdict }: Outcome): boolean =>
  result.ok && !verdict?.differences.length;

/** Prints all that there is to say about a build, with the summary or the JSON last. */
export function report(
  terminal: Terminal,
  { explain, json }: ReportSettings,
  outcome: Outcome,
  milliseconds: number,
): void {
  const { result, verdict } = outcome;
  if (!json) for (const diagnostic of result.diagnostics) terminal.diagnostic(diagnostic);
  for (const line of verdict?.reordered ?? []) terminal.complain(`verify: ${line}`, 'yellow');
  for (const line of verdict?.differences ?? []) terminal.complain(`verify: ${line}`, 'red');
  if (json) return terminal.print(JSON.stringify({ ...result, outputs: undefined }));

  for (const line of explain ? explanationsOf(result) : []) terminal.print(onOneLine(line));
  const ending = verdict ? `; ${describe(verdict)}` : '';
  const summary = `${summaryOf(result)} in ${Math.round(milliseconds)} ms${ending}`;
  terminal.print(summary, hasPassed(outcome) ? 'green' : 'red');
}

/** A module that was checked and compiled for one reason gets one line. */
function explanationsOf({ reasons, checkReasons }: BuildResult): string[] {
  return [
    ...Object.entries(checkReasons)
      .filter(([path, { message }]) => reasons[path]?.message !== message)
      .map(([path, { message }]) => `${path}: checked because ${message}`),
    ...Object.entries(reasons).map(([path, { message }]) => `${path}: ${message}`),
  ];
}

function summaryOf({ ok, diagnostics, compiled, reused, checked }: BuildResult): string {
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.length - errors;
  return [
    ok
      ? `${compiled.length} compiled, ${reused.length} reused`
      : `Build failed with ${plural(errors, 'error')}`,
    `${checked.length} checked`,
    ...(warnings > 0 ? [plural(warnings, 'warning')] : []),
  ].join(', ');
}

function describe({ differences, reordered }: Verdict): string {
  if (differences.length > 0)
    return `${plural(differences.length, 'difference')} from a clean build, so its records were replaced`;
  return `equal to a clean build${reordered.length > 0 ? ' but for the order in unions' : ''}`;
}
