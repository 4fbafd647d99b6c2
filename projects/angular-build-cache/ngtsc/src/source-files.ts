import { type Files, isInPackage } from 'angular-build-cache/internal';
import ts from 'typescript';
import { parseWithDeferredMembers } from './internals/deferred-members';

const isTypings = (path: string): boolean => /\.d\.[cm]?ts$/.test(path);

interface Parsed {
  readonly file: ts.SourceFile;
  readonly format: ts.ResolutionMode;
  readonly references: readonly ts.FileReference[];
}

/** Parsed and bound files, kept between programs: the typings alone take a second to parse. */
export class SourceFiles {
  private readonly parsed = new Map<string, Parsed>();

  /** Given `deferring`, the options to bind by, the members in typings wait until they are read. */
  get(
    files: Files,
    path: string,
    how: ts.ScriptTarget | ts.CreateSourceFileOptions,
    deferring?: ts.CompilerOptions,
  ): ts.SourceFile | undefined {
    const text = files.textOf(path);
    if (text === undefined) return undefined;
    const kept = this.parsed.get(path);
    // Angular also asks with a bare target, only to see that the file is there. What is parsed that
    // way lacks its module format, and must not reach a program.
    if (typeof how !== 'object') {
      return kept?.file.text === text ? kept.file : ts.createSourceFile(path, text, how, true);
    }
    if (kept?.file.text === text && kept.format === how.impliedNodeFormat) {
      // Angular adds a reference to its type-check file, and takes it away only if it emits.
      kept.file.referencedFiles = kept.references;
      return kept.file;
    }

    // Only an editor reads the documentation of typings, and parsing it is a third of their cost.
    const jsDocParsingMode = isTypings(path)
      ? ts.JSDocParsingMode.ParseForTypeErrors
      : (how.jsDocParsingMode ?? ts.JSDocParsingMode.ParseAll);
    const exactly = { ...how, jsDocParsingMode };
    const isOfPackage = isTypings(path) && isInPackage(path);
    const file =
      (isOfPackage && deferring && parseWithDeferredMembers(path, text, exactly, deferring)) ||
      ts.createSourceFile(path, text, exactly, !isOfPackage);
    this.parsed.set(path, {
      file,
      format: how.impliedNodeFormat,
      references: file.referencedFiles,
    });
    return file;
  }

  has(path: string): boolean {
    return this.parsed.has(path);
  }

  dropWhere(matches: (file: ts.SourceFile) => boolean): void {
    for (const [path, { file }] of this.parsed) if (matches(file)) this.parsed.delete(path);
  }
}
