import {
  assertModuleSize,
  DEFAULT_LIMITS,
  type Disk,
  messageOf,
} from 'angular-build-cache/internal';
import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { normalize } from 'pathe';
import { hashOf } from '../codec';
import { toUtf8 } from './decode';

/** The coarsest clock of a file system. An edit within one tick can keep both size and time. */
const TICK_MILLISECONDS = 2000;

interface Content {
  readonly utf8: Buffer;
  readonly malformed: boolean;
  /** It was read well after its last change, so any later change moves its time. */
  settled: boolean;
  text?: string;
  hash?: string;
}

interface Entry {
  stats: Stats | undefined;
  content?: Content;
  realPath?: string;
  directories?: string[];
  readIn?: number;
}

type Change = 'none' | 'content' | 'layout';

/** The real file system. It remembers every answer, for one build surely and longer if it can. */
export class NodeDisk implements Disk {
  private readonly entries = new Map<string, Entry>();
  private maxFileBytes = DEFAULT_LIMITS.maxModuleBytes;
  private build = 0;
  /** A file went between two looks at it. It may be back already. */
  private hasLostFile = false;

  refresh(maxFileBytes: number): boolean {
    this.maxFileBytes = maxFileBytes;
    this.hasLostFile = false;
    let moved = false;
    for (const [path, entry] of this.entries) {
      const stats = statOf(path);
      const change = this.changeOf(path, entry, stats);
      if (change === 'none') continue;
      this.entries.set(path, { stats, realPath: entry.realPath });
      moved ||= change === 'layout';
    }
    // Every question will be asked anew, so this is the time to forget those that no longer matter.
    if (moved) {
      for (const [path, entry] of this.entries) {
        if (entry.readIn === this.build) entry.realPath = undefined;
        else this.entries.delete(path);
      }
    }
    this.build++;
    return moved;
  }

  hasChanged(): boolean {
    if (this.hasLostFile) return true;
    for (const [path, entry] of this.entries) {
      if (this.changeOf(path, entry, statOf(path)) !== 'none') return true;
    }
    return false;
  }

  kindOf(path: string): 'file' | 'directory' | undefined {
    return kindOf(this.entryOf(path).stats);
  }

  textOf(path: string): string | undefined {
    const content = this.contentOf(path);
    return content && (content.text ??= content.utf8.toString());
  }

  hashOf(path: string): string | undefined {
    const content = this.contentOf(path);
    return content && (content.hash ??= hashOf(content.utf8));
  }

  realPathOf(path: string): string {
    const entry = this.entryOf(path);
    return (entry.realPath ??= entry.stats ? normalize(realpathSync.native(path)) : path);
  }

  directoriesIn(path: string): string[] {
    const entry = this.entryOf(path);
    return (entry.directories ??= entry.stats?.isDirectory() ? directoriesIn(path) : []);
  }

  malformedFiles(): string[] {
    const paths: string[] = [];
    this.entries.forEach(({ content, readIn }, path) => {
      if (content?.malformed && readIn === this.build) paths.push(path);
    });
    return paths;
  }

  private entryOf(path: string): Entry {
    let entry = this.entries.get(path);
    if (!entry) this.entries.set(path, (entry = { stats: statOf(path) }));
    return entry;
  }

  private contentOf(path: string): Content | undefined {
    const entry = this.entryOf(path);
    if (!entry.stats?.isFile()) return undefined;
    entry.readIn = this.build;
    if (!entry.content) {
      assertModuleSize(path, entry.stats.size, this.maxFileBytes);
      try {
        entry.content = { settled: hasSettled(entry.stats), ...toUtf8(readFileSync(path)) };
      } catch (cause) {
        this.hasLostFile ||= (cause as NodeJS.ErrnoException).code === 'ENOENT';
        throw new Error(`angular-build-cache: cannot read ${path}: ${messageOf(cause)}`, { cause });
      }
    }
    return entry.content;
  }

  private changeOf(path: string, entry: Entry, now: Stats | undefined): Change {
    const { stats: before, content, directories } = entry;
    if (kindOf(before) !== kindOf(now)) return 'layout';
    if (!before || !now) return 'none';
    // A link that now leads elsewhere shows as another inode.
    if (before.ino !== now.ino && (entry.realPath || now.isDirectory())) return 'layout';
    if (now.isDirectory()) {
      return directories && directories.join('/') !== directoriesIn(path).join('/')
        ? 'layout'
        : 'none';
    }
    const looksSame =
      before.ino === now.ino &&
      before.size === now.size &&
      before.mtimeMs === now.mtimeMs &&
      before.ctimeMs === now.ctimeMs;
    if (looksSame && (!content || content.settled || this.settle(path, content, now)))
      return 'none';
    return path.endsWith('/package.json') ? 'layout' : 'content';
  }

  /** Reads a recently changed file again. Returns whether its text is the same. */
  private settle(path: string, content: Content, stats: Stats): boolean {
    const settled = hasSettled(stats);
    try {
      const isSame = toUtf8(readFileSync(path)).utf8.equals(content.utf8);
      content.settled = isSame && settled;
      return isSame;
    } catch {
      return false;
    }
  }
}

const hasSettled = ({ mtimeMs, ctimeMs }: Stats): boolean =>
  Date.now() - Math.max(mtimeMs, ctimeMs) > TICK_MILLISECONDS;

/** A pipe or a device counts as absent: reading one could block for ever. */
const kindOf = (stats: Stats | undefined): 'file' | 'directory' | undefined =>
  stats?.isFile() ? 'file' : stats?.isDirectory() ? 'directory' : undefined;

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function directoriesIn(path: string): string[] {
  try {
    return readdirSync(path)
      .filter((name) => statOf(`${path}/${name}`)?.isDirectory())
      .sort();
  } catch {
    return [];
  }
}
