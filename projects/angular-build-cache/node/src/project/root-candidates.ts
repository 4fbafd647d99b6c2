import { relativePath } from 'angular-build-cache/internal';
import { type Dirent, readdirSync, realpathSync } from 'node:fs';
import { join } from 'pathe';
import { statOf } from '../files/node-disk';
import { hashOf } from '../codec';

/** Where a tsconfig's root files can appear, relative to its folder. */
export interface RootSearch {
  readonly directories: readonly string[];
  readonly skipped: readonly string[];
  readonly withScripts: boolean;
}

const SOURCE_FILE = /\.([cm]?ts|tsx|json)$/;
const SCRIPT_FILE = /\.([cm]?js|jsx)$/;
const NEVER_SEARCHED = /^(\..*|node_modules|bower_components|jspm_packages)$/;

/** All files that could be root files, a hash of their names, and the folders that were listed. */
export function listCandidates(
  root: string,
  search: RootSearch,
): { found: Set<string>; hash: string; folders: Set<string> } {
  const isCandidate = (name: string): boolean =>
    SOURCE_FILE.test(name) || (search.withScripts && SCRIPT_FILE.test(name));
  const skipped = new Set(search.skipped.map((path) => join(root, path)));
  const folders = new Set<string>();
  const found = new Set<string>();
  const visit = (directory: string): void => {
    if (skipped.has(directory) || !statOf(directory)?.isDirectory()) return;
    if (folders.size === folders.add(realpathSync.native(directory)).size) return;
    for (const entry of entriesIn(directory)) {
      const path = `${directory}/${entry.name}`;
      if (isCandidate(entry.name)) found.add(relativePath(root, path));
      if (!entry.isFile() && !NEVER_SEARCHED.test(entry.name)) visit(path);
    }
  };
  for (const directory of search.directories) visit(join(root, directory));
  return { found, hash: hashOf(JSON.stringify([...found].sort())), folders };
}

/** TypeScript, too, takes a folder that it may not read for an empty one. */
function entriesIn(directory: string): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true });
  } catch {
    return [];
  }
}
