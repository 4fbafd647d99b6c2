import { promisify } from 'node:util';
import { brotliCompress, constants } from 'node:zlib';

/** The CLI's. */
const BEST_QUALITY = 11;
/** The highest that does without Brotli's slow search for the shortest encoding. */
const QUICK_QUALITY = 9;
const SLICE_BYTES = 4096;
const [MIN_SLICES, MAX_SLICES] = [4, 16];
const SAMPLED_SHARE = 1 / 24;

async function sizeAt(quality: number, bytes: Uint8Array): Promise<number> {
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: quality,
    [constants.BROTLI_PARAM_SIZE_HINT]: bytes.length,
  };
  return (await promisify(brotliCompress)(bytes, { params })).length;
}

/**
 * Estimates the size of a file after Brotli at its best, from its bytes alone: a quick pass over
 * all of it, less the share that the best pass saves over the quick one on slices from all over it.
 */
export async function quickSizeOf(bytes: Uint8Array): Promise<number> {
  const count = Math.min(
    MAX_SLICES,
    Math.max(MIN_SLICES, Math.round((bytes.length * SAMPLED_SHARE) / SLICE_BYTES)),
  );
  const stride = (bytes.length - SLICE_BYTES) / (count - 1);
  const starts = Array.from({ length: count }, (_, index) => Math.floor(index * stride));
  const sample = Buffer.concat(starts.map((start) => bytes.subarray(start, start + SLICE_BYTES)));
  const [whole, best, quick] = await Promise.all([
    sizeAt(QUICK_QUALITY, bytes),
    sizeAt(BEST_QUALITY, sample),
    sizeAt(QUICK_QUALITY, sample),
  ]);
  return Math.round((whole * best) / quick);
}

/** A smaller file is measured exactly, which takes no longer. */
export const MIN_ESTIMATED_BYTES = 2 * MIN_SLICES * SLICE_BYTES;
