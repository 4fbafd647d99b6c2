import { ancestorsOf, locate, nameOf, parentOf, relativePath } from 'angular-build-cache/internal';
import { type Dirent, lstatSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { normalize } from 'pathe';
import { hashOf } from '../../codec';
import { statOf } from '../../files/node-disk';
import { type Json, objectOf } from '../../files/read-json';
import { areUnchangedSince, isBefore } from '../../files/unchanged-since';

/** What a bundler adds to a name, or puts in the place of its ending. */
const ENDINGS = ['', '.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs', '.css', '.json'];
/** What esbuild looks for in each folder that it comes through, besides `package.json`. */
export const TSCONFIGS = ['tsconfig.json', 'jsconfig.json'];
const MARKERS = ['node_modules', '.pnp.cjs', '.pnp.js', '.pnp.data.json'];
/** No bundler reads these, and many commits change them. */
const IDLE_FIELDS = /^(version|scripts|engines|packageManager|pnpm|overrides|\w*[dD]ependencies)$/;
/** Tailwind looks into these only if it is told to start there. The cache writes to the last. */
const UNLISTED = ['node_modules', '.git', '.angular'];

/** By the name in lower case, as esbuild finds a file whatever its case. */
type Entries = Map<string, Dirent[]>;

const memoized = <T>(compute: (path: string) => T): ((path: string) => T) => {
  const known = new Map<string, T>();
  return (path) => (known.has(path) || known.set(path, compute(path)), known.get(path)!);
};

/**
 * The disk as tools see it that read it by themselves, as esbuild does. Each state is taken once.
 * Unlike a compiler's view, it goes by bytes and by the listings of folders, and keeps no text.
 */
export class Snapshot {
  readonly takenAt = Date.now();
  /** Things come and go in these all the time, so their own times say nothing. */
  private readonly busy: ReadonlySet<string>;

  constructor(root: string) {
    this.busy = new Set(ancestorsOf(root));
    this.busy.forEach(this.entriesOf);
  }

  /** '' for what is no file. */
  readonly bytes = memoized((path) => {
    const bytes = bytesAt(path);
    return bytes ? hashOf(bytes) : '';
  });

  /** The files and folders that a path may be taken to mean. */
  readonly matches = memoized((path) =>
    this.entriesLike(path)
      .map((entry) => this.describe(parentOf(path), entry))
      .join(),
  );

  /** All in a folder that changes how the files in it and below it are found and read. */
  readonly folder = memoized((path) => {
    const own = [...TSCONFIGS, ...MARKERS].flatMap((name) => this.entriesOf(path).get(name) ?? []);
    const parts = own.map((it) => this.describe(path, it) + this.bytes(locate(path, it.name)));
    const manifest = this.has(path, 'package.json') ? [this.manifestState(path)] : [];
    const all = [...parts, ...manifest, this.linkFrom(path)].join('');
    return all && hashOf(all);
  });

  /** `folder` for all that lie above one, as one state, so that a checkout may lie at any depth. */
  readonly above = memoized((path) =>
    ancestorsOf(path)
      .slice(1)
      .flatMap((above, depth) => (this.folder(above) ? `${depth} ${this.folder(above)}` : []))
      .join(),
  );

  readonly listing = memoized((path) =>
    hashOf(
      this.listed(path)
        .map((entry) => this.describe(path, entry))
        .join(),
    ),
  );

  readonly tree = memoized((path) => hashOf(this.foldersUnder(path).map(this.listing).join()));

  readonly manifestOf = memoized((folder): Json | undefined => {
    try {
      return objectOf(JSON.parse(textAt(locate(folder, 'package.json'))!));
    } catch {
      return undefined;
    }
  });

  readonly realPathOf = memoized((path) => {
    try {
      return normalize(realpathSync.native(path));
    } catch {
      return path;
    }
  });

  /** The nearest folder with a `package.json`, from this one up. */
  readonly packageAround = memoized((folder) =>
    ancestorsOf(folder).find((it) => this.has(it, 'package.json')),
  );

  /** Those with a `node_modules`, from this one up. */
  readonly foldersWithPackages = memoized((folder) =>
    ancestorsOf(folder).filter((it) => this.has(it, 'node_modules')),
  );

  has(folder: string, name: string): boolean {
    return this.entriesOf(folder).has(name.toLowerCase());
  }

  filesLike(path: string): string[] {
    const files = this.entriesLike(path).filter((entry) => !entry.isDirectory());
    return files.map(({ name }) => locate(parentOf(path), name));
  }

  isLink(path: string): boolean {
    const entries = this.entriesOf(parentOf(path)).get(nameOf(path).toLowerCase());
    return !!entries?.some((it) => it.isSymbolicLink()) || this.linkFrom(parentOf(path)) !== '';
  }

  isFolder(path: string): boolean {
    return this.has(parentOf(path), nameOf(path)) && this.entriesOf(path).size > 0;
  }

  /** It follows links, and meets each folder once. */
  foldersUnder(path: string, met = new Set<string>()): string[] {
    if (met.size === met.add(this.realPathOf(path)).size) return [];
    const inner = this.listed(path).filter((it) => !it.isFile());
    return [path, ...inner.flatMap(({ name }) => this.foldersUnder(locate(path, name), met))];
  }

  /** Whether the file is as it was when the snapshot began, and so as every tool has seen it. */
  isFileSettled(path: string): boolean {
    const stats = statOf(path);
    return stats
      ? isBefore(stats, this.takenAt)
      : this.areEntriesSettled(parentOf(path), [nameOf(path)]);
  }

  /** Whether a folder is there, and no entry has come or gone since then. */
  isFolderSettled(path: string): boolean {
    const stats = statOf(path);
    return !!stats && isBefore(stats, this.takenAt);
  }

  /** The same for some entries of a folder, or without `names` for all. */
  areEntriesSettled(folder: string, names?: readonly string[]): boolean {
    if (!this.busy.has(folder)) {
      const nearest = ancestorsOf(folder).find((it) => this.busy.has(it) || statOf(it))!;
      if (!this.busy.has(nearest)) return areUnchangedSince([nearest], this.takenAt);
      return this.areEntriesSettled(nearest, [relativePath(nearest, folder).split('/')[0]]);
    }
    const entries = this.entriesOf(folder);
    if (!names)
      return sameNames(
        this.listed(folder),
        [...readEntries(folder).values()].flat().filter(isListed),
      );
    return names.every((name) => {
      const stats = lstatSync(locate(folder, name), { throwIfNoEntry: false });
      const isNewLink = stats?.isSymbolicLink() && !isBefore(stats, this.takenAt);
      return !isNewLink && !!stats === entries.has(name.toLowerCase());
    });
  }

  private readonly entriesOf = memoized(readEntries);

  private listed(path: string): Dirent[] {
    return [...this.entriesOf(path).values()].flat().filter(isListed);
  }

  private entriesLike(path: string): Dirent[] {
    const entries = this.entriesOf(parentOf(path));
    return namesLike(nameOf(path).toLowerCase()).flatMap((name) => entries.get(name) ?? []);
  }

  private describe(folder: string, entry: Dirent): string {
    if (entry.isDirectory()) return `${entry.name}/`;
    return entry.name + (entry.isSymbolicLink() ? this.linkFrom(locate(folder, entry.name)) : '');
  }

  private linkFrom(path: string): string {
    const real = this.realPathOf(path);
    return real === path ? '' : `>${relativePath(path, real)}`;
  }

  private manifestState(folder: string): string {
    const manifest = this.manifestOf(folder);
    if (!manifest) return this.bytes(locate(folder, 'package.json'));
    return JSON.stringify(Object.entries(manifest).filter(([name]) => !IDLE_FIELDS.test(name)));
  }
}

export const FOLDER_FILES = ['package.json', ...TSCONFIGS, ...MARKERS];

export function namesLike(name: string): string[] {
  const stems = new Set([name, name.replace(/\.[cm]?jsx?$/, '')]);
  return [...stems].flatMap((stem) => ENDINGS.map((ending) => stem + ending));
}

const isListed = ({ name }: Dirent): boolean => !UNLISTED.includes(name);

const sameNames = (a: Dirent[], b: Dirent[]): boolean =>
  a.map(({ name }) => name).join('/') === b.map(({ name }) => name).join('/');

function readEntries(path: string): Entries {
  const entries: Entries = new Map();
  if (!statOf(path)?.isDirectory()) return entries;
  try {
    for (const entry of readdirSync(path, { withFileTypes: true })) {
      const name = entry.name.toLowerCase();
      entries.set(name, [...(entries.get(name) ?? []), entry]);
    }
  } catch {
    // To esbuild too, a folder that may not be listed is empty.
  }
  return entries;
}

/** A pipe or a device counts as absent: reading one could block for ever. */
function bytesAt(path: string): Buffer | undefined {
  return statOf(path)?.isFile() ? readFileSync(path) : undefined;
}

export const textAt = (path: string): string | undefined =>
  bytesAt(path)
    ?.toString()
    .replace(/^\uFEFF/, '');
