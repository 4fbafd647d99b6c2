import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { brotliCompressSync } from 'node:zlib';
import { quickSizeOf } from './quick-size';

it.each([
  'prettier/plugins/html.js',
  'prettier/plugins/postcss.js',
  'rxjs/dist/cjs/index.js',
  '@angular/material/fesm2022/checkbox.mjs',
  'rxjs/dist/bundles/rxjs.umd.min.js',
])('is within 5%% of the exact size of %s', async (name) => {
  const bytes = readFileSync(resolve('node_modules', name));
  const error = (await quickSizeOf(bytes))! / brotliCompressSync(bytes).length - 1;
  expect(Math.abs(error)).toBeLessThan(0.05);
});

it.each<[string, (n: number) => string]>([
  ['numbers', (n) => `${n * 3},`],
  ['rows', (n) => `{"id":${n},"title":"Text ${n}"},`],
  ['utility classes', (n) => `.gap-${n % 97}-${n}{margin:${n % 7}rem!important}`],
])('gives no estimate for %s, on which it would be far off', async (_, itemOf) => {
  const text = Array.from({ length: 10_000 }, (_, n) => itemOf(n)).join('');
  expect(await quickSizeOf(Buffer.from(text))).toBeUndefined();
});
