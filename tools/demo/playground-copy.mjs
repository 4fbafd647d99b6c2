// Copies of the playground, and one for the demo to edit. They go when the process ends.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { DIST } from '../built-package.mjs';

export const PLAYGROUND = 'projects/playground';
export const COMMAND = resolve(DIST, 'bin/angular-build-cache.mjs');

/** @type {() => string} */
export function newCopy() {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'build-cache-demo-')));
  process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  for (const path of ['angular.json', 'tsconfig.json', PLAYGROUND, DIST]) {
    fs.cpSync(path, join(folder, path), { recursive: true });
  }
  fs.symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  return folder;
}

export const copy = newCopy();

/** @typedef {[fileInApp: string, from: string | RegExp, to: string]} Edit */

/** @type {(...edit: Edit) => void} */
export function edit(file, from, to) {
  const path = join(copy, PLAYGROUND, 'src/app', file);
  const before = fs.readFileSync(path, 'utf8');
  const after = before.replaceAll(from, to);
  if (after === before) throw new Error(`the edit does not apply: ${file} has no ${from}`);
  fs.writeFileSync(path, after);
}

/** @type {(start: number) => string} */
export const secondsSince = (start) => `${((performance.now() - start) / 1000).toFixed(2)} s`;
