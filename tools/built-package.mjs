// What the checks need to know of the library that `npm run build` has made.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const DIST = 'dist/angular-build-cache';

/** @typedef {{ name: string, exports: Record<string, { types?: string }>, [field: string]: unknown }} Manifest */

/** @type {() => Manifest} */
export const readManifest = () => JSON.parse(readFileSync(join(DIST, 'package.json'), 'utf8'));

/**
 * Packs the library into an empty folder, which is removed when the process ends.
 * @type {() => { folder: string, tarball: string }}
 */
export function packLibrary() {
  const folder = mkdtempSync(join(tmpdir(), 'build-cache-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const name = execFileSync('npm', ['pack', '--silent', resolve(DIST)], {
    cwd: folder,
    encoding: 'utf8',
  }).trim();
  return { folder, tarball: join(folder, name) };
}
