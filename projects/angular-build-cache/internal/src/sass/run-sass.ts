import { dirname } from 'pathe';
import type { Sheet } from '../backend/backend';
import { messageOf } from '../errors';
import type { Files } from '../files/files';
import { Recorder } from '../files/recorder';
import { fromSassUrl, sassImporter, syntaxOf, toSassUrl, withRelativeUrls } from './importer';
import type { LoadedSass } from './sass';

/** `start` and `end` count from the start of the sheet, or of the inline text. */
export interface SassFailure {
  readonly message: string;
  readonly path: string;
  readonly start: number;
  readonly end: number;
}

interface SassException {
  sassMessage?: string;
  span?: { url?: URL | null; start: { offset: number }; end: { offset: number } };
}

/** Compiles Sass. But for the inline text and the include paths, the recorder has all that mattered. */
export function runSass(
  { path, inline }: Sheet,
  {
    files,
    sass,
    includePaths,
  }: { files: Files; sass: LoadedSass | undefined; includePaths: readonly string[] },
): { css: string; recorder: Recorder; failure?: SassFailure } {
  const recorder = new Recorder(files);
  const source = inline?.text ?? recorder.textOf(path) ?? '';
  try {
    if (!sass) throw new Error('Sass files need the optional peer "sass", version 1.70 or later.');
    const importer = sassImporter(recorder, includePaths);
    const { css } = sass.compiler.compileString(source, {
      url: toSassUrl(path),
      syntax: syntaxOf(inline ? `.${inline.language}` : path),
      importer,
      importers: [importer],
      logger: { warn: () => undefined, debug: () => undefined },
    });
    return { css, recorder };
  } catch (error) {
    const { span, sassMessage = messageOf(error) } = error as SassException;
    const failure = {
      message: withRelativeUrls(sassMessage, dirname(path)),
      path: span?.url ? fromSassUrl(span.url) : path,
      start: span?.start.offset ?? 0,
      end: span?.end.offset ?? 0,
    };
    return { css: '', recorder, failure };
  }
}
