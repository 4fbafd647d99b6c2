import { PATH_MARK } from 'angular-build-cache/internal';
import type { Metafile } from 'esbuild';
import { availableParallelism } from 'node:os';
import { type MeasureSizes, type PrintSizes, usesPlainBrotli } from '../internals/output-hooks';
import type { BuiltFile } from '../internals/shapes';
import { MIN_ESTIMATED_BYTES, quickSizeOf } from './quick-size';
import { sizesKind } from './sizes.kind';
import type { SizesHeadStart } from './sizes-head-start';
import type { StageCache } from '../stages/stage';

/** The CLI prints all initial files and so many lazy ones, the largest first. */
const SURELY_PRINTED = 15;
/** Node has four threads for zlib and the disk together, and the build needs one to write its files. */
const MAX_THREADS = Math.min(3, availableParallelism());
const PLACEHOLDER = `${PATH_MARK}sizes`;
/** The CLI's numbers for the types of a server's files, which it prints without a size. */
const SERVER_TYPES = [2, 3];

/** The column "Estimated transfer size" of one build, worked out while the build goes on. */
export class TransferSizes {
  private readonly files = new Map<string, BuiltFile>();
  private readonly sizes = new Map<string, Promise<number>>();
  private readonly waiting: { bytes: number; start(): void }[] = [];
  private threads = 0;
  private onStart: (() => void) | undefined;
  private table: Promise<string> | undefined;
  private metafiles: readonly Metafile[] = [];

  constructor(
    private readonly cache: StageCache,
    files: readonly BuiltFile[],
    private readonly measure: MeasureSizes,
    private readonly isQuick: boolean,
    private readonly headStart: SizesHeadStart | undefined,
  ) {
    // Copies, as later steps change some files.
    for (const { path, contents, hash, type } of files)
      if (/\.(js|css)$/.test(path)) this.files.set(path, { path, contents, hash, type });
  }

  /** Begins with the files that will be in the table whatever else is. */
  startAhead(): void {
    this.largestFirst()
      .slice(0, SURELY_PRINTED)
      .forEach(({ path }) => void this.sizeOf(path).catch(() => undefined));
  }

  /** The CLI prints a size that is no number as it is, which shows whose sizes it wants. */
  readonly print: PrintSizes = (print, metafiles) => {
    this.metafiles = metafiles;
    const paths = [...this.files.keys()];
    const marked = print(new Map(paths.map((path, index) => [path, `${PATH_MARK}${index};`])));
    const printed = paths.filter((_, index) => marked.includes(`${PATH_MARK}${index};`));
    const sizes = printed.map(async (path) => [path, await this.sizeOf(path)] as const);
    this.table = Promise.all(sizes).then((all) => print(new Map(all)));
    this.table.catch(() => undefined);
    return PLACEHOLDER;
  };

  /** Resolves when Brotli is at work on the misses, if there are any, or soon after. */
  started(): Promise<void> {
    return new Promise((resolve) => {
      this.onStart = resolve;
      if (this.threads > 0 || !this.table) resolve();
      this.table?.then(
        () => resolve(),
        () => resolve(),
      );
    });
  }

  /** Puts the table where it belongs. */
  async fillIn(logs: string[]): Promise<void> {
    if (this.table) logs[logs.indexOf(PLACEHOLDER)] = await this.table;
  }

  /** Keeps what the next build needs for its head start. */
  async remember(): Promise<void> {
    await this.headStart?.remember(this.largestFirst(), this.metafiles).catch(() => undefined);
  }

  private largestFirst(): BuiltFile[] {
    return [...this.files.values()]
      .filter(({ type }) => !SERVER_TYPES.includes(type!))
      .sort((a, b) => b.contents.length - a.contents.length);
  }

  private sizeOf(path: string): Promise<number> {
    if (!this.sizes.has(path)) this.sizes.set(path, this.find(this.files.get(path)!));
    return this.sizes.get(path)!;
  }

  private async find(file: BuiltFile): Promise<number> {
    const { path, contents } = file;
    const through = async (
      isQuick: boolean,
      work: () => Promise<number | null>,
    ): Promise<number | null> =>
      (
        await this.cache.through(sizesKind, { contents, isQuick }, () =>
          this.inTurn(contents.length, work),
        )
      ).output;
    const mayEstimate =
      this.isQuick && path.endsWith('.js') && contents.length >= MIN_ESTIMATED_BYTES;
    const estimate = mayEstimate
      ? await through(true, async () => (await quickSizeOf(contents)) ?? null)
      : null;
    return estimate ?? (await through(false, () => this.exactSizeOf(file)))!;
  }

  private async exactSizeOf(file: BuiltFile): Promise<number> {
    const begun = usesPlainBrotli(this.measure) ? this.headStart?.sizeOf(file) : undefined;
    return begun ?? ((await this.measure([file])).get(file.path) as number);
  }

  /** The largest first, as the build waits for the last to end. */
  private async inTurn<T>(bytes: number, work: () => Promise<T>): Promise<T> {
    if (this.threads < MAX_THREADS) this.threads++;
    else await new Promise<void>((start) => this.waiting.push({ bytes, start }));
    try {
      this.onStart?.();
      return await work();
    } finally {
      const next = this.waiting.sort((a, b) => a.bytes - b.bytes).pop();
      if (next) next.start();
      else this.threads--;
    }
  }
}
