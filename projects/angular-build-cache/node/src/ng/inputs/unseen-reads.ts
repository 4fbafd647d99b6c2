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

  constructor(readonly view: View) {}

  /** Returns whether it is new. */
  add(type: UnseenType, path: string): boolean {
    const paths = this.paths.get(type)!;
    return paths.size < paths.add(path).size;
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
        // The state first: a change after it was taken must show too.
        all.push([type, name, snapshot[type](path)]);
        if (!this.isSettled(type, path)) return `\`${name || '.'}\` changed during the build`;
      }
    }
    return all;
  }

  private isSettled(type: UnseenType, path: string): boolean {
    const { snapshot } = this.view;
    switch (type) {
      case 'bytes':
        return snapshot.isFileSettled(path);
      case 'matches':
        return snapshot.areEntriesSettled(parentOf(path), namesLike(nameOf(path)));
      case 'folder':
        return (
          snapshot.areEntriesSettled(path, FOLDER_FILES) &&
          FOLDER_FILES.filter((name) => name.endsWith('.json') && snapshot.has(path, name)).every(
            (name) => snapshot.isFileSettled(locate(path, name)),
          )
        );
      case 'above': {
        const parent = parentOf(path);
        return parent === path || (this.isSettled('folder', parent) && this.isSettled(type, parent));
      }
      case 'listing':
        return snapshot.areEntriesSettled(path);
      case 'tree':
        return snapshot.foldersUnder(path).every((it) => snapshot.areEntriesSettled(it));
    }
  }
}
