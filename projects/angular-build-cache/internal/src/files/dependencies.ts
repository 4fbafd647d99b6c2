import type { Files } from './files';
import { followPackageLink } from './package-links';
import { ancestorsOf, locate, relativePath } from './paths';
import { sheetsAt } from './sheet-search';

/**
 * Something that a computation looked at, and the state that it found. The name of a file is its
 * path from the folder of the record's subject, and its state is '' if it is absent. Any other type
 * is defined by the kind of record that has it.
 */
export type Dependency = [type: string, name: string, state: string];

/** A result, with all that it was computed from besides its key. */
export interface Tracked<Value> {
  readonly value: Value;
  readonly dependencies: Dependency[];
}

/** What TypeScript looks for in every folder up to the top of the file system. */
export const SOUGHT_UPWARDS = ['node_modules/@types', 'node_modules', 'package.json'];

/** Begins a path in a resolution that starts at the project's root, and not at the subject's folder. */
export const FROM_ROOT = '//';

export const locateRecorded = (root: string, directory: string, path: string): string =>
  path.startsWith(FROM_ROOT) ? locate(root, path.slice(FROM_ROOT.length)) : locate(directory, path);

const FILE_STATES = {
  kind: (files, path) => files.kindOf(path) ?? '',
  text: (files, path) => files.hashOf(path) ?? '',
  directories: (files, path) => files.directoriesIn(path).join('/'),
  link(files, path) {
    const real = files.realPathOf(path);
    return real === path ? '' : relativePath(path, real);
  },
  package: (files, path) =>
    files.kindOf(path) === 'directory'
      ? relativePath(path, followPackageLink(files, path)) || '.'
      : '',
  sheet: (files, path) => sheetsAt(files, path, false).join('\0'),
  'imported-sheet': (files, path) => sheetsAt(files, path, true).join('\0'),
  upwards(files, path) {
    const name = SOUGHT_UPWARDS.find((sought) => path.endsWith(`/${sought}`)) ?? '';
    const start = path.slice(0, path.length - name.length - 1) || '/';
    return ancestorsOf(start).some((above) => files.kindOf(locate(above, name))) ? 'found' : '';
  },
} satisfies Record<string, (files: Files, path: string) => string>;

export type FileType = keyof typeof FILE_STATES;
export type FileDependency = [type: FileType, path: string, state: string];

export const isOnFile = (dependency: Dependency): dependency is FileDependency =>
  Object.hasOwn(FILE_STATES, dependency[0]);

export const stateOfFile = (files: Files, type: FileType, path: string): string =>
  FILE_STATES[type](files, path);

/** The files whose text was read, each with its hash. */
export const textsAmong = (
  dependencies: readonly Dependency[],
  directory: string,
): [path: string, hash: string][] =>
  dependencies
    .filter(([type, path]) => type === 'text' && !path.startsWith(FROM_ROOT))
    .map(([, path, hash]) => [locate(directory, path), hash]);
