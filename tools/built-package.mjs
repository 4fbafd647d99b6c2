// What the checks need to know of the library that `npm run build` has made.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const DIST = 'dist/angular-build-cache';

export const readManifest = () => JSON.parse(readFileSync(join(DIST, 'package.json'), 'utf8'));

/** Packs the library into an empty folder, which is removed when the process ends. */
export function packLibrary() {
  const folder = mkdtempSync(join(tmpdir(), 'build-cache-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const options = { cwd: folder, encoding: 'utf8' };
  const name = execFileSync('npm', ['pack', '--silent', resolve(DIST)], options).trim();
  return { folder, tarball: join(folder, name) };
}
