import { readFileSync } from 'node:fs';
import { brotliCompressSync } from 'node:zlib';
import { BLOCK_BYTES, PrimedBrotli } from './primed-brotli';

const SCRIPT = readFileSync(require.resolve('prettier/plugins/typescript.js'));

const startOfScript = (bytes: number, rest = '') =>
  Buffer.concat([SCRIPT.subarray(0, bytes), Buffer.from(rest)]);

let brotli: PrimedBrotli;
beforeEach(() => (brotli = new PrimedBrotli(SCRIPT)));
afterEach(() => brotli.close());

async function feedUpTo(...offsets: number[]) {
  for (const offset of offsets) brotli.feedUpTo(offset);
  await brotli.idle();
}

it.each([
  ['one more byte', 1, startOfScript(BLOCK_BYTES, ';')],
  ['exactly one more block', 1, startOfScript(2 * BLOCK_BYTES)],
  ['another end', 2, startOfScript(2 * BLOCK_BYTES + 500, 'console.log("edited");')],
])('gives the size of one call for a file with %s', async (_, blocks, contents) => {
  await feedUpTo(blocks * BLOCK_BYTES + 100);
  expect(await brotli.sizeOf(contents)).toBe(brotliCompressSync(contents).length);
  expect(brotli.sizeOf(contents)).toBeUndefined();
});

it('keeps to the least offset, and need not be done with it', async () => {
  const contents = startOfScript(BLOCK_BYTES, 'edited');
  for (const offset of [3, 1, 2]) brotli.feedUpTo(offset * BLOCK_BYTES);
  expect(await brotli.sizeOf(contents)).toBe(brotliCompressSync(contents).length);
});

it('has no size for a file that differs from what it was fed, or ends with it', async () => {
  expect(brotli.sizeOf(SCRIPT)).toBeUndefined();
  await feedUpTo(BLOCK_BYTES);
  for (const contents of [startOfScript(BLOCK_BYTES - 1, '\0;'), startOfScript(BLOCK_BYTES)])
    expect(brotli.sizeOf(contents)).toBeUndefined();
});

it('is idle once it has had all that it may take', async () => {
  await feedUpTo(2 * BLOCK_BYTES);
  expect(brotli.sizeOf(startOfScript(2 * BLOCK_BYTES - 1, '\0;'))).toBeUndefined();
});

it('is idle once it is closed', async () => {
  brotli.feedUpTo(3 * BLOCK_BYTES);
  brotli.close();
  await brotli.idle();
  expect(brotli.sizeOf(SCRIPT)).toBeUndefined();
});
