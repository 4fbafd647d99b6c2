import type { SourceModule } from 'angular-build-cache';

type Files = readonly SourceModule[];

const sourceIn = (files: Files, path: string): string | undefined =>
  files.find((file) => file.path === path)?.source;

/** The files that were added, edited or removed. */
export function changedPaths(from: Files, to: Files): string[] {
  const paths = new Set([...to, ...from].map(({ path }) => path));
  return [...paths].filter((path) => sourceIn(from, path) !== sourceIn(to, path));
}

/**
 * Does to `files` what turned `from` into `to`. No text is lost where `files` has changed too: an
 * edited file outlives its removal, and of two texts for one path the other gets a numbered name.
 */
export function withChanges(files: Files, from: Files, to: Files): Files {
  const sources = new Map(files.map(({ path, source }) => [path, source]));
  const isTaken = (path: string): boolean => sources.has(path) || sourceIn(to, path) !== undefined;
  for (const path of changedPaths(from, to)) {
    const [own, wanted] = [sources.get(path), sourceIn(to, path)];
    const isUntouched = own === undefined || own === sourceIn(from, path);
    if (wanted === undefined) {
      if (isUntouched) sources.delete(path);
    } else if (own !== wanted) {
      sources.set(isUntouched ? path : numbered(path, isTaken), wanted);
    }
  }
  return [...sources].map(([path, source]) => ({ path, source }));
}

function numbered(path: string, isTaken: (path: string) => boolean): string {
  for (let number = 2; ; number++) {
    const candidate = path.replace(/(\.d)?\.\w+$|$/, `-${number}$&`);
    if (!isTaken(candidate)) return candidate;
  }
}
