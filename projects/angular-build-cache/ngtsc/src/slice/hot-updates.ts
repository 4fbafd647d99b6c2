import { type HotEdits, isInside, relativePath } from 'angular-build-cache/internal';
import ts from 'typescript';
import type { SliceCompiler } from './slice-compiler';

/** By the id of a component, the module that replaces it. None if the page has to reload. */
export function hotUpdatesIn(
  { slice, angular }: SliceCompiler,
  edits: HotEdits,
): [id: string, code: string][] {
  const { target, config } = slice.workspace;
  const before = new Map<string, ts.SourceFile>();
  for (const [path, text] of edits) {
    if (text !== undefined)
      before.set(path, ts.createSourceFile(path, text, ts.ScriptTarget.Latest));
  }
  const base = slice.options.rootDir ?? config.currentDirectory;
  const updates: [string, string][] = [];
  for (const node of target.hotCandidates!(new Set(edits.keys()), angular.compiler, before)) {
    if (!ts.isClassDeclaration(node)) continue;
    const code = angular.hotUpdateOf(node);
    if (code === null) return [];
    const path = node.getSourceFile().fileName;
    const name = isInside(base, path) ? relativePath(base, path) : path;
    updates.push([encodeURIComponent(`${name}@${node.name?.text}`), code]);
  }
  return updates;
}
