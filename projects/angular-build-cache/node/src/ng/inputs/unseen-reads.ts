import {
  type Dependency,
  locate,
  nameOf,
  parentOf,
  type ReadGuard,
  relativePath,
} from 'angular-build-cache/internal';
import { FOLDER_FILES, namesLike, type Snapshot } from './snapshot';

/** The types of dependency that a `Snapshot` has the states of, in the order that they are checked. */
const TYPES = ['bytes', 'matches', 'folder', 'above', 'listing', 'tree'] as const;
type UnseenType = (typeof TYPES)[number];

const IN_PACKAGE = /\/node_modules\/(@[^/]+\/)?[^@/][^/]*\/(?!(.*\/)?node_modules(\/|$))/;

export interface View {
  readonly root: string;
  readonly snapshot: Snapshot;
  readonly guard: ReadGuard;
}

export const isUnseen = (type: string): type is UnseenType => TYPES.includes(type as UnseenType);

export function stateOfUnseen(
  type: UnseenType,
  name: string,
  { root, snapshot, guard }: View,
): string | undefined {
  return guard.mayReadRecorded(name, root) ? snapshot[type](locate(root, name)) : undefined;
}

/** What a tool has read or looked for by itself, as far as is known afterwards. */
export class UnseenReads {
  private readonly paths = new Map(TYPES.map((type) => [type, new Set<string>()]));

  private readonly settledFolders = new Set<string>();

  constructor(readonly view: View) {}

  add(type: UnseenType, path: string): void {
    // In a package, one listing stands for the many searches in its folder.
    if (type === 'matches' && IN_PACKAGE.test(path)) return this.add('listing', parentOf(path));
    this.paths.get(type)!.add(path);
  }

  mayRead(path: string): boolean {
    return this.view.guard.mayReadRecorded(path, this.view.root);
  }

  /** The dependencies, or why their states may not be those that the tool met. */
  dependencies(): Dependency[] | string {
    const { root, snapshot } = this.view;
    const all: Dependency[] = [];
    for (const [type, paths] of this.paths) {
      for (const path of [...paths].sort()) {
        const name = relativePath(root, path);
        if (!this.mayRead(path)) return `it reads \`${name}\`, which lies outside the workspace`;
        all.push([type, name, snapshot[type](path)]);
      }
    }
    // Only now: a change after a state was taken must show too.
    for (const [type, paths] of this.paths) {
      const changed = [...paths].find((path) => !this.isSettled(type, path));
      if (changed) return `\`${relativePath(root, changed) || '.'}\` changed during the build`;
    }
    return all;
  }

  private isWhollySettled(folder: string): boolean {
    const { settledFolders, view } = this;
    if (!settledFolders.has(folder) && view.snapshot.isFolderSettled(folder))
      settledFolders.add(folder);
    return settledFolders.has(folder);
  }

  private isSettled(type: UnseenType, path: string): boolean {
    const { snapshot } = this.view;
    switch (type) {
      case 'bytes':
        return snapshot.isFileSettled(path);
      case 'matches':
        return (
          this.isWhollySettled(parentOf(path)) ||
          snapshot.areEntriesSettled(parentOf(path), namesLike(nameOf(path)))
        );
      case 'folder':
        return (
          (this.isWhollySettled(path) || snapshot.areEntriesSettled(path, FOLDER_FILES)) &&
          FOLDER_FILES.filter((name) => name.endsWith('.json') && snapshot.has(path, name)).every(
            (name) => snapshot.isFileSettled(locate(path, name)),
          )
        );
      case 'above': {
        const parent = parentOf(path);
        return (
          parent === path || (this.isSettled('folder', parent) && this.isSettled(type, parent))
        );
      }
      case 'listing':
        return snapshot.areEntriesSettled(path);
      case 'tree':
        return snapshot.foldersUnder(path).every((it) => snapshot.areEntriesSettled(it));
    }
  }
}
