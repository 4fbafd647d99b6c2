import type { Files } from './files';
import { locate, nameOf, parentOf } from './paths';

const SHEET_ENDING = /\.(s[ac]ss|css)$/;

/**
 * The files that Sass takes a path to mean, relative to the path's folder. More than one is an
 * error of the sheet. It is here, not in the backend, because the whole search is one dependency.
 */
export function sheetsAt(files: Files, path: string, fromImport: boolean): string[] {
  const directory = parentOf(path);
  if (files.kindOf(directory) !== 'directory') return [];
  const name = nameOf(path);
  const ending = SHEET_ENDING.exec(name)?.[0];
  const stem = name.replace(SHEET_ENDING, '');
  const ranks = ending ? [[ending]] : [['.sass', '.scss'], ['.css']];

  for (const base of fromImport ? [`${stem}.import`, stem] : [stem]) {
    for (const endings of ranks) {
      const found = endings
        .flatMap((end) => [base + end, `_${base}${end}`])
        .filter((candidate) => files.kindOf(locate(directory, candidate)) === 'file');
      if (found.length > 0) return found;
    }
  }
  if (ending) return [];
  return sheetsAt(files, locate(path, 'index'), fromImport).map((index) => `${name}/${index}`);
}
