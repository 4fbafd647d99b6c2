import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratchFolder } from '../../angular-build-cache/testing/disk/scratch';
import { run } from './run';

export const DIST = resolve('dist/angular-build-cache');

interface Manifest {
  readonly version: string;
  readonly exports: Record<string, unknown>;
}

export const manifestIn = (folder: string): Manifest =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;

/** Packages at the versions that this workspace has, as arguments of `npm install`. */
export const pinned = (...names: string[]): string[] =>
  names.map((name) => `${name}@${manifestIn(resolve('node_modules', name)).version}`);

/** Resolves to the path of the tarball that would be published. */
export async function packLibrary(): Promise<string> {
  const folder = scratchFolder();
  const { stdout } = await run(folder, ['npm', 'pack', '--silent', DIST]);
  return join(folder, stdout.trim());
}
