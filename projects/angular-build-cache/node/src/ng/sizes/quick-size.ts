import { promisify } from 'node:util';
import { brotliCompress, constants } from 'node:zlib';

/** The CLI's quality, the one below it, and one that is fifty times as fast. */
const [BEST, NEXT_BEST, QUICK] = [11, 10, 7];
const SLICE_BYTES = 4096;
const [MIN_SLICES, MAX_SLICES] = [4, 16];
const SAMPLED_SHARE = 1 / 24;

// Fitted to the chunks of real apps, and to minified packages.
const FIT = { factor: 0.945, ofSample: 0.4, ofRepeats: 0.04 };
/** What the quick pass leaves of minified code. For style sheets and data the fit does not hold. */
const LIKE_CODE = { from: 0.15, to: 0.45 };
/** What the best pass leaves of the quick one's result there. */
const USUAL_GAIN = { from: 0.85, to: 0.97 };
/** On code that repeats itself, the next best pass is 1 to 8% off the best, and gains this on the quick one. */
const REPETITIVE = { factor: 0.96, usualGain: { from: 0.89, to: 0.97 } };

/** A smaller file is measured exactly, which takes no longer. */
export const MIN_ESTIMATED_BYTES = 2 * MIN_SLICES * SLICE_BYTES;

const isWithin = (value: number, { from, to }: typeof LIKE_CODE): boolean =>
  value >= from && value <= to;

async function sizeAt(quality: number, bytes: Uint8Array): Promise<number> {
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: quality,
    [constants.BROTLI_PARAM_SIZE_HINT]: bytes.length,
  };
  return (await promisify(brotliCompress)(bytes, { params })).length;
}

/**
 * Estimates a file's size after Brotli at its best, from its bytes alone: a quick pass over all of
 * it, less what the best pass gains on slices from all over it. `undefined` where that is in doubt.
 */
export async function quickSizeOf(bytes: Uint8Array): Promise<number | undefined> {
  const whole = await sizeAt(QUICK, bytes);
  const density = whole / bytes.length;
  if (density < LIKE_CODE.from) return sizeOfRepetitive(bytes, whole);
  if (density > LIKE_CODE.to) return undefined;
  const sample = sampleOf(bytes);
  const [best, quick] = await Promise.all([sizeAt(BEST, sample), sizeAt(QUICK, sample)]);
  if (!isWithin(best / quick, USUAL_GAIN)) return undefined;
  // The best pass gains more on repeats that lie far apart, which no slice shows.
  const repeats = Math.min(1, density / (quick / sample.length));
  return Math.round(whole * FIT.factor * (best / quick) ** FIT.ofSample * repeats ** FIT.ofRepeats);
}

/** Such as many components of one pattern, where the next best pass takes a sixth of the time. */
async function sizeOfRepetitive(bytes: Uint8Array, quick: number): Promise<number | undefined> {
  const size = await sizeAt(NEXT_BEST, bytes);
  const isUsual = isWithin(size / quick, REPETITIVE.usualGain);
  return isUsual ? Math.round(size * REPETITIVE.factor) : undefined;
}

function sampleOf(bytes: Uint8Array): Buffer {
  const wanted = Math.round((bytes.length * SAMPLED_SHARE) / SLICE_BYTES);
  const count = Math.min(MAX_SLICES, Math.max(MIN_SLICES, wanted));
  const stride = (bytes.length - SLICE_BYTES) / (count - 1);
  const starts = Array.from({ length: count }, (_, index) => Math.floor(index * stride));
  return Buffer.concat(starts.map((start) => bytes.subarray(start, start + SLICE_BYTES)));
}
