import { type BuildDiagnostic, PATH_MARK, relativePath } from 'angular-build-cache/internal';
import ts from 'typescript';

/** Angular marks its codes with this prefix. */
const ANGULAR_PREFIX = '-99';
/** How Angular names the text of a template that is neither a literal nor a file. */
const COMPUTED_TEMPLATE = / \([^/]* template[^/]*\)$/;
// eslint-disable-next-line no-control-regex -- TypeScript colours its output with escape sequences
const COLOUR = /\x1b\[\d+m/g;

export const angularCode = (code: number): number => Number(`${ANGULAR_PREFIX}${code}`);

/** `ngc` prints everything but plain messages. */
export const isReported = ({ category }: ts.Diagnostic): boolean =>
  category !== ts.DiagnosticCategory.Message;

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

/** Makes the absolute paths in a message relative, so that its record holds in another checkout. */
export function withPortablePaths(
  diagnostic: BuildDiagnostic,
  root: string,
  isFile: (path: string) => boolean,
): BuildDiagnostic {
  const endings = ['', '.ts', '.tsx', '.d.ts', '.d.mts', '.d.cts'];
  const portable = (text: string): string =>
    text.replace(/(?<=['"])(?:[A-Za-z]:)?\/[^'"\n]+(?=['"])/g, (path) =>
      endings.some((ending) => isFile(path + ending))
        ? PATH_MARK + relativePath(root, path) + PATH_MARK
        : path,
    );
  const message = portable(diagnostic.message);
  if (message === diagnostic.message) return diagnostic;
  return { ...diagnostic, message, formatted: portable(diagnostic.formatted) };
}
