import { relativePath, type StyleOptions, type Tsconfig } from 'angular-build-cache/internal';
import { type Dirent, readdirSync, realpathSync } from 'node:fs';
import { dirname, join, relative } from 'pathe';
import * as v from 'valibot';
import { installedVersions } from '../compiler/peers';
import { NodeDisk, statOf } from '../files/node-disk';
import type { Overrides, ParsedTsconfig } from '../project/parse-tsconfig';
import { asSeenFromHere, parseOnDisk } from '../project/read-project';
import { workspaceStyles } from '../project/workspace-styles';
import { nodeCodec } from '../store/codec';
import type { DiskStore } from '../store/disk-store';
import { Note } from './notes';

/** What the command line says in place of the tsconfig and `angular.json`. */
export interface ProjectFlags {
  readonly overrides: Overrides;
  readonly styles: StyleOptions;
}

interface Reading {
  parsed: ParsedTsconfig;
  /** Each file that was read or looked for, with the hash of its text. */
  texts: [string, string][];
  /** A fingerprint of the names of all files that could be root files. */
  listing: string;
}

const SOURCE_FILE = /\.([cm]?ts|tsx|json)$/;
const SCRIPT_FILE = /\.([cm]?js|jsx)$/;
const NEVER_SEARCHED = /^(\..*|node_modules|bower_components|jspm_packages)$/;

/** Reads a tsconfig, and remembers the result, so that a build with no miss never loads TypeScript. */
export class TsconfigReader {
  private readonly root: string;
  private readonly note: Note<Reading>;
  private reading: Reading | undefined;

  /** `name` is that of the project's notes, and must differ wherever the overrides do. */
  constructor(
    private readonly path: string,
    store: DiskStore,
    name: string,
    private readonly flags?: ProjectFlags,
  ) {
    this.root = dirname(path);
    const texts = v.array(v.string());
    const options = v.record(v.string(), v.unknown());
    const schema = v.object({
      parsed: v.object({
        tsconfig: v.object({
          compilerOptions: options,
          angularCompilerOptions: options,
          files: texts,
          configFile: v.string(),
        }),
        search: v.object({ directories: texts, skipped: texts }),
      }),
      texts: v.array(v.strictTuple([v.string(), v.string()])),
      listing: v.string(),
    });
    this.note = new Note<Reading>(
      store,
      `tsconfig ${installedVersions().typescript} ${name}`,
      schema,
    );
  }

  async read(): Promise<Tsconfig> {
    const tsconfig = asSeenFromHere(await this.readAlone(), this.root);
    // These take no TypeScript, so they are read anew each time.
    const styles = { ...workspaceStyles(this.path, new NodeDisk()), ...this.flags?.styles };
    return Object.keys(styles).length > 0 ? { ...tsconfig, styles } : tsconfig;
  }

  /** Without what the current folder and `angular.json` add. */
  async readAlone(): Promise<ParsedTsconfig['tsconfig']> {
    this.reading ??= await this.note.read();
    if (!this.reading || !this.holds(this.reading)) {
      this.reading = this.parse();
      if (this.reading.parsed.search) await this.note.write(this.reading);
    }
    return this.reading.parsed.tsconfig;
  }

  private holds({ parsed, texts, listing }: Reading): boolean {
    const disk = new NodeDisk();
    return (
      parsed.search !== undefined &&
      texts.every(([path, hash]) => (disk.hashOf(join(this.root, path)) ?? '') === hash) &&
      this.listingOf(parsed) === listing
    );
  }

  private parse(): Reading {
    const disk = new NodeDisk();
    const texts = new Map<string, string>();
    const overrides = this.flags?.overrides;
    // The listing must be older than the result, or a file that appears between them is missed.
    const listing = this.listingOf(parseOnDisk(this.path, disk, overrides));
    const parsed = parseOnDisk(this.path, disk, overrides, (path) =>
      texts.set(relative(this.root, path), disk.hashOf(path) ?? ''),
    );
    return { parsed, texts: [...texts], listing };
  }

  private listingOf({ search, tsconfig }: ParsedTsconfig): string {
    const { allowJs, checkJs } = tsconfig.compilerOptions;
    const isCandidate = (name: string): boolean =>
      SOURCE_FILE.test(name) || (!!(allowJs ?? checkJs) && SCRIPT_FILE.test(name));
    const skipped = new Set(search?.skipped.map((path) => join(this.root, path)));
    const seen = new Set<string>();
    const found = new Set<string>();
    const visit = (directory: string): void => {
      if (skipped.has(directory) || !statOf(directory)?.isDirectory()) return;
      if (seen.size === seen.add(realpathSync.native(directory)).size) return;
      for (const entry of entriesIn(directory)) {
        const path = `${directory}/${entry.name}`;
        if (isCandidate(entry.name)) found.add(relativePath(this.root, path));
        if (!entry.isFile() && !NEVER_SEARCHED.test(entry.name)) visit(path);
      }
    };
    for (const directory of search?.directories ?? []) visit(join(this.root, directory));
    // A root file that the listing does not cover may have gone.
    const missing = tsconfig.files.filter(
      (file) => !found.has(file) && !statOf(join(this.root, file)),
    );
    return nodeCodec.hash(JSON.stringify([[...found].sort(), missing]));
  }
}

/** TypeScript, too, takes a folder that it may not read for an empty one. */
function entriesIn(directory: string): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true });
  } catch {
    return [];
  }
}
