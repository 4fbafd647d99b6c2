import type { BuildDiagnostic, Reason } from 'angular-build-cache';
import type { BuildRecord } from '../build/build-record';
import { ownersOf } from '../workspace/file-references';

/** What one build did with one module. */
export interface ModuleReport {
  readonly path: string;
  /** A failed build has no outputs, and so neither compiles nor reuses anything. */
  readonly state: 'compiled' | 'reused' | 'has errors' | 'no output';
  readonly compileReason: Reason | undefined;
  readonly checkReason: Reason | undefined;
  /** With those of its template and style sheets. */
  readonly errors: readonly BuildDiagnostic[];
}

export function reportOn(path: string, { files, result }: BuildRecord): ModuleReport {
  const errors = result.diagnostics.filter(
    (it) => it.severity === 'error' && it.path && ownersOf(it.path, files).includes(path),
  );
  const state = (): ModuleReport['state'] => {
    if (errors.length > 0) return 'has errors';
    if (result.compiled.includes(path)) return 'compiled';
    return result.reused.includes(path) ? 'reused' : 'no output';
  };
  const [compileReason, checkReason] = [result.reasons[path], result.checkReasons[path]];
  return { path, state: state(), compileReason, checkReason, errors };
}

/** One with errors, or else one that had work done for another's sake: it has the most to tell. */
export function mostTelling(reports: readonly ModuleReport[]): ModuleReport | undefined {
  return (
    reports.find(({ errors }) => errors.length > 0) ??
    reports.find(({ compileReason }) => compileReason?.kind === 'dependency') ??
    reports.find(({ compileReason }) => compileReason) ??
    reports.find(({ checkReason }) => checkReason) ??
    reports.at(0)
  );
}
