import type { DirEntry, Tree } from '@angular-devkit/schematics';

const SOURCE = /\.[cm]?[jt]sx?$/;
const NO_SOURCES = /^(\..*|node_modules|dist|tmp|out-tsc|coverage)$/;

export const lineEndOf = (text: string): string => (text.includes('\r\n') ? '\r\n' : '\n');

/** Empty for a missing file. Unlike `readText`, it does not throw for another encoding. */
export const textOf = (tree: Tree, path: string): string => tree.read(path)?.toString() ?? '';

/** Adds lines after a blank one, and makes the file if there is none. */
export function appendParagraph(tree: Tree, path: string, lines: readonly string[]): void {
  if (!tree.exists(path)) tree.create(path, '');
  const text = tree.readText(path);
  const paragraph = [...(text ? [text.trimEnd(), ''] : []), ...lines, ''];
  tree.overwrite(path, paragraph.join(lineEndOf(text)));
}

/** Undoes {@link appendParagraph}, wherever the lines are by now. A file with nothing else goes. */
export function removeParagraph(tree: Tree, path: string, lines: readonly string[]): void {
  const text = tree.readText(path);
  const all = text.split(/\r?\n/);
  const start = all.findIndex((_, at) => lines.every((line, index) => all[at + index] === line));
  if (start < 0) return;
  all.splice(start, lines.length);
  if (all[start - 1] === '' && !all[start]) all.splice(start - 1, 1);
  if (all.some(Boolean)) tree.overwrite(path, all.join(lineEndOf(text)));
  else tree.delete(path);
}

/** The paths, without a leading slash, of the files under a folder. Packages and outputs are left out. */
export function filesUnder({ path, subfiles, subdirs }: DirEntry, tree: Tree): string[] {
  const pathOf = (name: string): string => `${path}/${name}`.replace(/^\/+/, '');
  const folders = subdirs.filter((name) => !NO_SOURCES.test(name));
  return [
    ...subfiles.map(pathOf),
    ...folders.flatMap((name) => filesUnder(tree.getDir(pathOf(name)), tree)),
  ];
}

export const isSource = (path: string): boolean => SOURCE.test(path);
