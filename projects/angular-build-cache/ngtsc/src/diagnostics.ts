import {
  type BuildDiagnostic,
  type Files,
  PATH_MARK,
  type RecordedDiagnostic,
  relativePath,
} from 'angular-build-cache/internal';
import ts from 'typescript';
import type { CompilerTarget } from './targets/compiler-target';

/** Angular marks its codes with this prefix. */
const ANGULAR_PREFIX = '-99';
/** How Angular names the text of a template that is neither a literal nor a file. */
const COMPUTED_TEMPLATE = / \([^/]* template[^/]*\)$/;
// eslint-disable-next-line no-control-regex -- TypeScript colours its output with escape sequences
const COLOUR = /\x1b\[\d+m/g;

const PATH_START = /(?<![\p{L}\p{N}./<*])(?:[A-Za-z]:)?\/(?=[^\s/>])/u;
const MAX_PATH_LENGTH = 1024;
const MODULE_ENDINGS = [
  '',
  '.ts',
  '.tsx',
  '.mts',
  '.cts',
  '.d.ts',
  '.d.mts',
  '.d.cts',
  '.js',
  '.jsx',
  '.mjs',
  '.cjs',
  '.json',
];

export const angularCode = (code: number): number => Number(`${ANGULAR_PREFIX}${code}`);

/** `ngc` prints everything but plain messages. */
export const isReported = ({ category }: ts.Diagnostic): boolean =>
  category !== ts.DiagnosticCategory.Message;

export const isError = ({ category }: ts.Diagnostic): boolean =>
  category === ts.DiagnosticCategory.Error;

export function toBuildDiagnostic(diagnostic: ts.Diagnostic, root: string): BuildDiagnostic {
  const { file, start, category } = diagnostic;
  const position = file && ts.getLineAndCharacterOfPosition(file, start ?? 0);
  const number = String(diagnostic.code);
  const code = number.startsWith(ANGULAR_PREFIX)
    ? `NG${number.slice(ANGULAR_PREFIX.length)}`
    : `TS${number}`;
  const formatted = ts.formatDiagnosticsWithColorAndContext([withoutEscapes(diagnostic)], {
    getCurrentDirectory: () => root,
    getCanonicalFileName: (path) => path,
    getNewLine: () => '\n',
  });
  return {
    ...(position && {
      path: relativePath(root, file.fileName.replace(COMPUTED_TEMPLATE, '')),
      line: position.line + 1,
      column: position.character + 1,
    }),
    code,
    severity: category === ts.DiagnosticCategory.Error ? 'error' : 'warning',
    message: ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n'),
    formatted: formatted.replace(COLOUR, '').replace(` TS${number}: `, ` ${code}: `),
  };
}

/** Keeps escape characters in the user's text from being taken for TypeScript's colours. */
function withoutEscapes<T extends ts.DiagnosticRelatedInformation>(diagnostic: T): T {
  const visible = (text: string): string => text.replaceAll('\x1b', '␛');
  const { file, messageText, relatedInformation } = diagnostic as ts.Diagnostic;
  return {
    ...diagnostic,
    file:
      file &&
      Object.assign(Object.create(file) as ts.SourceFile, {
        text: visible(file.text),
        fileName: visible(file.fileName),
      }),
    messageText: visible(ts.flattenDiagnosticMessageText(messageText, '\n')),
    relatedInformation: relatedInformation?.map(withoutEscapes),
  };
}

/** The files whose lines a diagnostic quotes. */
export function filesQuotedBy(diagnostic: ts.Diagnostic): string[] {
  return [diagnostic, ...(diagnostic.relatedInformation ?? [])].flatMap(
    ({ file }) => file?.fileName.replace(COMPUTED_TEMPLATE, '') ?? [],
  );
}

/** With the absolute paths in its messages made relative, so that its record is valid in another checkout. */
export function toRecorded(
  diagnostic: ts.Diagnostic,
  place: { root: string; files: Files; target: CompilerTarget },
): RecordedDiagnostic {
  const portable = <T extends ts.DiagnosticRelatedInformation>(part: T): T => ({
    ...part,
    messageText: withPortablePaths(
      ts.flattenDiagnosticMessageText(part.messageText, '\n'),
      place.root,
      place.files,
    ),
  });
  const relatedInformation = diagnostic.relatedInformation?.map(portable);
  const whole = { ...portable(diagnostic), relatedInformation };
  return { ...toBuildDiagnostic(whole, place.root), forTarget: place.target.describe?.(whole) };
}

/** A path may stand anywhere and have any character, so it is known by leading to a file. */
function withPortablePaths(text: string, root: string, files: Files): string {
  const start = text.search(PATH_START);
  if (start < 0) return text;
  const line = text.slice(start).split('\n', 1)[0].slice(0, MAX_PATH_LENGTH);
  const ends = [...line.matchAll(/(?<=[^/])(?![\p{L}\p{N}/])/gu)]
    .map(({ index }) => index)
    .reverse();
  // TypeScript names a module without its ending.
  const end = ends.find((at) =>
    MODULE_ENDINGS.some((ending) => files.kindOf(line.slice(0, at) + ending) === 'file'),
  );
  const head = end
    ? PATH_MARK + relativePath(root, line.slice(0, end)) + PATH_MARK
    : /^[^\s'"]*/.exec(line)![0];
  return (
    text.slice(0, start) +
    head +
    withPortablePaths(text.slice(start + (end ?? head.length)), root, files)
  );
}
