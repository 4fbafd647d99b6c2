import ts from 'typescript';
import { unfilteredDiagnostics } from '../internals/typescript';
import { declaredBy, isAugmentation } from '../syntax';
import type { SliceProgram } from './slice-program';

/**
 * Declarations that merge are judged once, with the first file that has one of them, and the error
 * may go to another. Whether that one shows it depends on which of them is checked first.
 */
export function hasErrorInMergedDeclaration(
  { checker, program }: SliceProgram,
  files: readonly ts.SourceFile[],
): boolean {
  const own = new Set(files);
  const merged = files
    .flatMap(({ statements }) => namesIn(statements))
    .map((name) => checker.getSymbolAtLocation(name)?.declarations ?? [])
    .filter((all) => all.some((it) => !own.has(it.getSourceFile())))
    .flat()
    .filter((it) => !ts.isSourceFile(it) && !ts.isModuleDeclaration(it));
  const holders = [...new Set(merged.map((it) => it.getSourceFile()))];
  for (const file of holders) program.getSemanticDiagnostics(file);
  return holders
    .flatMap((file) => unfilteredDiagnostics(checker, file))
    .some(({ file, start = -1 }) =>
      merged.some((it) => it.pos <= start && start < it.end && it.getSourceFile() === file),
    );
}

function namesIn(statements: readonly ts.Statement[]): ts.Node[] {
  return statements.flatMap((statement) => {
    let body = ts.isModuleDeclaration(statement) ? statement.body : undefined;
    while (body && ts.isModuleDeclaration(body)) body = body.body;
    if (body && ts.isModuleBlock(body)) return namesIn(body.statements);
    return isAugmentation(statement)
      ? []
      : declaredBy(statement).flatMap(([, it]) => (it as ts.NamedDeclaration).name ?? []);
  });
}
