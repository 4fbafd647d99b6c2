import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { brotliCompressSync } from 'node:zlib';
import { quickSizeOf } from './quick-size';

it.each([
  'prettier/plugins/html.js',
  'prettier/plugins/babel.js',
  'rxjs/dist/bundles/rxjs.umd.min.js',
  '@angular/material/prebuilt-themes/indigo-pink.css',
])('is within 5%% of the exact size of %s', async (name) => {
  const bytes = readFileSync(resolve('node_modules', name));
  const error = (await quickSizeOf(bytes)) / brotliCompressSync(bytes).length - 1;
  expect(Math.abs(error)).toBeLessThan(0.05);
});
