import { type Files, messageOf, ProbeRecorder, type Sheet } from 'angular-build-cache/internal';
import { dirname } from 'pathe';
import ts from 'typescript';
import { angularCode } from './diagnostics';
import { fromSassUrl, sassImporter, syntaxOf, toSassUrl, withRelativeUrls } from './sass-importer';
import type { Toolchain } from './toolchain';

/** Angular's code for a style sheet that it cannot use. */
const UNUSABLE_RESOURCE = 2008;

interface SassException {
  sassMessage?: string;
  span?: { url?: URL | null; start: { offset: number }; end: { offset: number } };
}

/** Compiles Sass. But for the inline text and the include paths, the recorder has all that mattered. */
export function compileSheet(
  sheet: Sheet,
  context: { files: Files; toolchain: Toolchain; includePaths: readonly string[] },
): { css: string; recorder: ProbeRecorder; error?: ts.Diagnostic } {
  const { path, inline } = sheet;
  const recorder = new ProbeRecorder(context.files);
  const source = inline?.text ?? recorder.textOf(path) ?? '';
  const sass = context.toolchain.loadSass();
  recorder.usedSass(sass?.version);
  try {
    if (!sass) throw new Error('Sass files need the optional peer "sass", version 1.70 or later.');
    const importer = sassImporter(recorder, context.includePaths);
    const { css } = sass.compiler.compileString(source, {
      url: toSassUrl(path),
      syntax: syntaxOf(inline ? `.${inline.language}` : path),
      importer,
      importers: [importer],
      logger: { warn: () => undefined, debug: () => undefined },
    });
    return { css, recorder };
  } catch (error) {
    return { css: '', recorder, error: diagnosticOf(error, sheet, recorder) };
  }
}

function diagnosticOf(error: unknown, { path, inline }: Sheet, files: Files): ts.Diagnostic {
  const { span, sassMessage = messageOf(error) } = error as SassException;
  const place = span?.url ? fromSassUrl(span.url) : path;
  const text = files.textOf(place) ?? '';
  // Styles that are computed, or written with escapes, are not in the module letter for letter.
  const offset = inline && place === path ? text.indexOf(inline.text) : 0;
  const [start, end] = [span?.start, span?.end].map((at) =>
    offset < 0 ? 0 : Math.min(offset + (at?.offset ?? 0), text.length),
  );
  return {
    category: ts.DiagnosticCategory.Error,
    code: angularCode(UNUSABLE_RESOURCE),
    file: ts.createSourceFile(place, text, ts.ScriptTarget.Latest),
    start,
    length: end - start,
    messageText: withRelativeUrls(sassMessage, dirname(path)),
  };
}
