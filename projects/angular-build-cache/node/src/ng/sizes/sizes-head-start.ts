import { relativePath } from 'angular-build-cache/internal';
import type { Metafile } from 'esbuild';
import { NodeDisk } from '../../files/node-disk';
import type { LocalRecords } from '../../store/local-records';
import type { BuiltFile } from '../internals/shapes';
import type { BuildName } from '../reporter';
import { asBuffer } from '../stages/contents';
import { editOffsetsIn } from './edit-offsets';
import { type LastScript, lastScriptKind } from './last-script.kind';
import { BLOCK_BYTES, PrimedBrotli } from './primed-brotli';

interface Guess {
  readonly brotli: PrimedBrotli;
  readonly offsets: ReadonlyMap<string, number>;
}

/**
 * Lets Brotli work while the modules are compiled. A build waits longest for the size of its largest
 * script, which begins with the packages, and so is often the same as last time for most of its length.
 */
export class SizesHeadStart {
  private readonly place: { root: string; files: NodeDisk };
  private loading: Promise<void> | undefined;
  private guess: Guess | undefined;
  private isStopped = false;
  private readonly measured = new Set<string>();

  constructor(
    private readonly local: LocalRecords,
    private readonly name: BuildName,
    root: string,
  ) {
    this.place = { root, files: new NodeDisk() };
  }

  /** The code of these modules is likely to change. Paths are absolute. */
  async expectEdits(paths: readonly string[]): Promise<void> {
    await (this.loading ??= this.load());
    if (!this.guess || this.isStopped) return;
    const { brotli, offsets } = this.guess;
    const first = paths
      .map((it) => offsets.get(relativePath(this.place.root, it)) ?? Infinity)
      .reduce((a, b) => Math.min(a, b), Infinity);
    if (first < Infinity) brotli.feedUpTo(first);
  }

  /** Resolves when Brotli has done what it can for the edits that it has heard of. */
  async idle(): Promise<void> {
    await this.loading?.catch(() => undefined);
    await this.guess?.brotli.idle();
  }

  /** The bundle is there, or there will be none. */
  stop(): void {
    this.isStopped = true;
    this.guess?.brotli.stop();
  }

  /** For a file whose size is not known. `undefined` unless it is the one that was begun. */
  sizeOf({ path, contents }: BuiltFile): Promise<number> | undefined {
    if (contents.length > BLOCK_BYTES) this.measured.add(path);
    return this.guess?.brotli.sizeOf(contents);
  }

  /** Comes when the sizes of the scripts, the largest first, are known or under way. */
  async remember(scripts: readonly BuiltFile[], metafiles: readonly Metafile[]): Promise<void> {
    if (this.measured.size === 0) return;
    const outputs = Object.fromEntries(metafiles.flatMap((it) => Object.entries(it.outputs)));
    for (const script of scripts.filter(({ contents }) => contents.length > BLOCK_BYTES)) {
      const value = lastScriptOf(script, outputs);
      if (!value) continue;
      if (this.measured.has(script.path))
        await this.local.store(lastScriptKind, this.name, this.place, { value });
      return;
    }
  }

  close(): void {
    this.stop();
    this.guess?.brotli.close();
  }

  private async load(): Promise<void> {
    const last = await this.local.find(lastScriptKind, this.name, this.place);
    if (!last || this.isStopped) return;
    const brotli = new PrimedBrotli(Buffer.from(last.start));
    this.guess = { brotli, offsets: new Map(last.offsets) };
  }
}

function lastScriptOf(script: BuiltFile, outputs: Metafile['outputs']): LastScript | undefined {
  const offsets = [...editOffsetsIn(script, outputs)];
  const end = offsets.reduce((most, [, offset]) => Math.max(most, offset), 0);
  if (end < BLOCK_BYTES) return undefined;
  return { start: asBuffer(script.contents).toString('utf8', 0, end), offsets };
}
