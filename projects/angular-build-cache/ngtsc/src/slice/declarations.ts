import type { Declarations } from 'angular-build-cache/internal';
import { targetOf } from '../syntax';
import type { SliceProgram } from './slice-program';

/** For a program whose types were checked in order. */
export function declarationsIn(
  slice: SliceProgram,
  modules: readonly string[],
  entryFile: string,
): Declarations {
  const { checker, workspace } = slice;
  const hashes = modules.map((path) =>
    workspace.hash(slice.declarationFileOf(slice.fileAt(path)).syntax.text),
  );
  const entry = checker.getSymbolAtLocation(slice.fileAt(entryFile));
  const exported = (entry ? checker.getExportsOfModule(entry) : [])
    .flatMap((it) => targetOf(it, checker).valueDeclaration ?? [])
    .map((it) => slice.addressOf(it));
  return { hashes, exported };
}
