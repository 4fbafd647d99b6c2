import {
  ancestorsOf,
  isInside,
  locate,
  messageOf,
  type Store,
  type Tsconfig,
} from 'angular-build-cache/internal';
import {
  chmodSync,
  mkdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  type Stats,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative, resolve } from 'pathe';
import { NodeDisk, statOf } from '../../files/node-disk';
import { hashOf } from '../../codec';
import { LocalRecords } from '../../store/local-records';
import { type Written, type WrittenContext, writtenOutputsKind } from './written-outputs.kind';

const OUTPUT_ENDING = /\.(d\.[cm]?ts|[cm]?js|jsx|json)(\.map)?$/;
const SOURCE_ENDINGS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs', '.json'];

/**
 * Brings the files on disk in line with a build's outputs, and touches no others. Projects that
 * share a folder may have other cache folders, so they learn of each other through the files alone.
 */
export class OutputWriter {
  private readonly records: LocalRecords;
  private readonly context: WrittenContext;
  private written: Written[] | undefined;

  /** `names` are the project's, as {@link writtenOutputsKind} takes them. */
  constructor(
    private readonly root: string,
    store: Store,
    private readonly names: readonly string[],
  ) {
    // What was written owes nothing to a remote store, and so counts whatever a build's keys are.
    this.records = new LocalRecords(store, undefined);
    this.context = { root, files: new NodeDisk(), packs: this.records.packs };
  }

  async write(outputs: Record<string, string>, tsconfig: Tsconfig): Promise<void> {
    const { outDir, declarationDir, noEmit } = tsconfig.compilerOptions as Record<string, string>;
    if (noEmit) return;
    const before = this.written ?? (await this.lastWritten());
    const areas = [outDir ?? '.', declarationDir ?? []].flat().map((it) => resolve(this.root, it));
    // First, as a new output may take the place of an old one under another case or as a folder.
    for (const old of before)
      if (!Object.hasOwn(outputs, old[0])) this.remove(old, areas, tsconfig);
    const earlier = new Map(before.map((old) => [old[0], old]));
    this.written = Object.entries(outputs).map(([path, text]) =>
      this.put(path, Buffer.from(text), earlier.get(path)),
    );
    if (JSON.stringify(this.written) !== JSON.stringify(before))
      await this.records.store(writtenOutputsKind, this.names, this.context, {
        value: this.written,
      });
  }

  /** Whether every file that was last written, by any process, is still as it was left. */
  async areIntact(): Promise<boolean> {
    const written = await this.lastWritten();
    const isIntact = ([output, hash, modifiedAt]: Written): boolean => {
      const path = locate(this.root, output);
      // One that another project has written anew has to be claimed again.
      return statOf(path)?.mtimeMs === modifiedAt && hashAt(path) === hash;
    };
    return written.length > 0 && written.every(isIntact);
  }

  /** Not whether one was altered: two watchers that write the same file would never come to rest. */
  isAnyMissing(): boolean {
    return this.written?.some(([path]) => !statOf(locate(this.root, path))) ?? false;
  }

  private lastWritten(): Promise<Written[]> {
    return this.records.run(writtenOutputsKind, this.names, this.context);
  }

  private put(output: string, bytes: Buffer, before: Written | undefined): Written {
    const path = locate(this.root, output);
    const stats = statOf(path);
    const isOnlyOurs = before ? isUntouched(stats, before) : !stats;
    try {
      // An unchanged file keeps its time, so that tools which watch it stay quiet.
      if (!stats?.isFile() || !readFileSync(path).equals(bytes)) {
        if (!stats) mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, bytes);
      } else if (stats.mtimeMs !== before?.[2]) {
        claim(path, stats);
      }
    } catch (cause) {
      throw new Error(`angular-build-cache: cannot write ${path}: ${messageOf(cause)}`, { cause });
    }
    const now = statOf(path);
    return [output, hashOf(bytes), now?.mtimeMs, isOnlyOurs ? now?.ctimeMs : null];
  }

  private remove(written: Written, areas: string[], tsconfig: Tsconfig): void {
    const path = join(this.root, written[0]);
    const around = areas.filter((directory) => isInside(directory, path));
    // A file with other text is no longer the one that was written.
    if (around.length === 0 || hashAt(path) !== written[1]) return;
    const mayBeShared =
      !isUntouched(statOf(path), written) &&
      around.some((area) => this.hasSource(path, area, tsconfig));
    if (mayBeShared) return;
    rmSync(path);
    try {
      for (let above = dirname(path); !areas.includes(above); above = dirname(above)) {
        rmdirSync(above);
      }
    } catch {
      // The first folder that still has files ends the climb.
    }
  }

  /** Whether a module exists that some project could compile to this output. */
  private hasSource(
    output: string,
    area: string,
    { compilerOptions, files = [] }: Tsconfig,
  ): boolean {
    const { rootDir } = compilerOptions as Record<string, string | undefined>;
    const stem = relative(area, output).replace(OUTPUT_ENDING, '');
    // Without `rootDir`, outputs mirror the folder that all modules were in at the time.
    const sourceRoots = rootDir
      ? [resolve(this.root, rootDir), this.root]
      : [...ancestorsOf(dirname(locate(this.root, files[0] ?? 'any'))), ...ancestorsOf(this.root)];
    return sourceRoots
      .flatMap((sourceRoot) => SOURCE_ENDINGS.map((ending) => join(sourceRoot, stem + ending)))
      .some((source) => source !== output && statOf(source)?.isFile());
  }
}

const isUntouched = (stats: Stats | undefined, [, , , changedAt]: Written): boolean =>
  stats !== undefined && stats.ctimeMs === changedAt;

/** Moves only the file's time of change, which tells the project that wrote it that it is shared. */
function claim(path: string, { mode }: Stats): void {
  try {
    chmodSync(path, mode);
  } catch {
    // Another user's file has the right text all the same.
  }
}

function hashAt(path: string): string | undefined {
  try {
    return statOf(path)?.isFile() ? hashOf(readFileSync(path)) : undefined;
  } catch {
    return undefined;
  }
}
