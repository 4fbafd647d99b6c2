import { fromRecord, hasErrors } from '../backend/diagnostics';
import type { Program } from '../program/program-reader';
import type { Outcome } from './target';

/** For a target that goes no further with a program that has errors of syntax. */
export function outcomeOfSyntaxErrors({ files }: Program, root: string): Outcome | undefined {
  const found = files.flatMap(({ outline }) => outline.syntaxErrors);
  if (!hasErrors(found)) return undefined;
  return { diagnostics: found.map((it) => fromRecord(it, root)), checked: new Map(), modules: [] };
}
