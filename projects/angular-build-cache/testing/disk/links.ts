import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Sources } from '../reference/clean-build';

/** The folder that each symbolic link leads to, both relative to the root. */
export type Links = Readonly<Record<string, string>>;

/** Keeps links on disk, and the files that they lead to: only the disk can resolve a link. */
export class LinkedFolders {
  private links: Links = {};
  private files: Sources = {};

  /** `isAlsoKept` names other files to keep on disk. */
  constructor(
    private readonly root: string,
    private readonly isAlsoKept: (path: string) => boolean = () => false,
  ) {}

  update(links: Links, sources: Sources): void {
    const isLinked = (path: string) => Object.values(links).some((to) => path.startsWith(`${to}/`));
    const files = Object.fromEntries(
      Object.entries(sources).filter(([path]) => isLinked(path) || this.isAlsoKept(path)),
    );
    this.replace(this.files, files, writeFileSync);
    this.replace(this.links, links, (path, to) =>
      symlinkSync(join(this.root, to), path, 'junction'),
    );
    this.files = files;
    this.links = links;
  }

  private replace(before: Sources, after: Sources, make: (path: string, value: string) => void) {
    for (const name of Object.keys({ ...before, ...after })) {
      if (before[name] === after[name]) continue;
      const path = join(this.root, name);
      rmSync(path, { force: true });
      if (after[name] === undefined) continue;
      mkdirSync(dirname(path), { recursive: true });
      make(path, after[name]);
    }
  }
}
