import { finished } from 'node:stream/promises';
import { createBrotliCompress } from 'node:zlib';
import { asBuffer } from '../stages/contents';

/** At its best quality, Brotli searches this much at a time, and does nothing with less. */
export const BLOCK_BYTES = 1 << 18;

/**
 * Compresses the start of a file that is not there yet. Brotli's result does not depend on how its
 * input is cut up, so it is the same as that of one call with the whole file.
 */
export class PrimedBrotli {
  private readonly stream = createBrotliCompress({ chunkSize: BLOCK_BYTES });
  private compressedBytes = 0;
  private fed = 0;
  private limit = Infinity;
  private feeding: Promise<void> | undefined;

  constructor(private readonly likely: Uint8Array) {
    this.stream.on('data', ({ length }: Buffer) => (this.compressedBytes += length));
    this.stream.on('error', () => this.stop());
  }

  /** Begins, and goes no further than the least of these. What it was given cannot be taken back. */
  feedUpTo(offset: number): void {
    this.limit = Math.min(this.limit, offset, this.likely.length);
    this.feeding ??= this.feed().finally(() => (this.feeding = undefined));
  }

  /** Resolves when it has gone as far as it may. */
  async idle(): Promise<void> {
    await this.feeding;
  }

  /** The size of a file after Brotli, if it starts as was guessed. It serves one file. */
  sizeOf(contents: Uint8Array): Promise<number> | undefined {
    const { fed, stream } = this;
    // Brotli must be told of the end together with the last block.
    if (!stream.writable || fed === 0 || contents.length <= fed) return undefined;
    if (!asBuffer(contents).subarray(0, fed).equals(this.likely.subarray(0, fed))) return undefined;
    stream.end(contents.subarray(fed));
    return finished(stream).then(() => this.compressedBytes);
  }

  /** Takes no more of the guess. */
  stop(): void {
    this.limit = 0;
  }

  close(): void {
    this.stream.destroy();
  }

  private async feed(): Promise<void> {
    while (this.fed + BLOCK_BYTES <= this.limit && this.stream.writable) {
      const block = this.likely.subarray(this.fed, (this.fed += BLOCK_BYTES));
      await new Promise((done) => this.stream.write(block, done));
    }
  }
}
