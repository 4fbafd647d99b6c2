import {
  type Files,
  type Recorder,
  runSass,
  type SassFailure,
  type Sheet,
} from 'angular-build-cache/internal';
import ts from 'typescript';
import { angularCode } from './diagnostics';
import type { Toolchain } from './toolchain';

/** Angular's code for a style sheet that it cannot use. */
const UNUSABLE_RESOURCE = 2008;

/** Compiles Sass, and words a failure as Angular would. */
export function compileSheet(
  sheet: Sheet,
  context: { files: Files; toolchain: Toolchain; includePaths: readonly string[] },
): { css: string; recorder: Recorder; error?: ts.Diagnostic } {
  const { css, recorder, failure } = runSass(sheet, {
    ...context,
    sass: context.toolchain.loadSass(),
  });
  return { css, recorder, error: failure && diagnosticOf(failure, sheet, recorder) };
}

function diagnosticOf(failure: SassFailure, { path, inline }: Sheet, files: Files): ts.Diagnostic {
  const place = failure.path;
  const text = files.textOf(place) ?? '';
  // Styles that are computed, or written with escapes, are not in the module letter for letter.
  const offset = inline && place === path ? text.indexOf(inline.text) : 0;
  const [start, end] = [failure.start, failure.end].map((at) =>
    offset < 0 ? 0 : Math.min(offset + at, text.length),
  );
  return {
    category: ts.DiagnosticCategory.Error,
    code: angularCode(UNUSABLE_RESOURCE),
    file: ts.createSourceFile(place, text, ts.ScriptTarget.Latest),
    start,
    length: end - start,
    messageText: failure.message,
  };
}
