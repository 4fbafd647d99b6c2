import type { Files } from 'angular-build-cache/internal';
import ts from 'typescript';

const isTypings = (path: string): boolean => /\.d\.[cm]?ts$/.test(path);

/** Parsed and bound files, kept between programs: the typings alone take a second to parse. */
export class SourceFiles {
  private readonly parsed = new Map<string, { file: ts.SourceFile; format: ts.ResolutionMode }>();

  get(
    files: Files,
    path: string,
    how: ts.ScriptTarget | ts.CreateSourceFileOptions,
  ): ts.SourceFile | undefined {
    const text = files.textOf(path);
    if (text === undefined) return undefined;
    const kept = this.parsed.get(path);
    // Angular also asks with a bare target, only to see that the file is there. What is parsed that
    // way lacks its module format, and must not reach a program.
    if (typeof how !== 'object') {
      return kept?.file.text === text ? kept.file : ts.createSourceFile(path, text, how, true);
    }
    if (kept?.file.text === text && kept.format === how.impliedNodeFormat) return kept.file;

    // Only an editor reads the documentation of typings, and parsing it is a third of their cost.
    const jsDocParsingMode = isTypings(path)
      ? ts.JSDocParsingMode.ParseForTypeErrors
      : ts.JSDocParsingMode.ParseAll;
    const file = ts.createSourceFile(path, text, { ...how, jsDocParsingMode }, !isTypings(path));
    this.parsed.set(path, { file, format: how.impliedNodeFormat });
    return file;
  }

  dropWhere(matches: (file: ts.SourceFile) => boolean): void {
    for (const [path, { file }] of this.parsed) if (matches(file)) this.parsed.delete(path);
  }
}
