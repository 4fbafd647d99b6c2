import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'pathe';
import { statOf } from '../files/node-disk';
import { DEFAULT_DIRECTORY } from '../store/disk-store';

/** The Angular CLI deletes each folder in `.angular/cache` that is not its own. */
const NG_DIRECTORY = '.angular/angular-build-cache';

/** The default folders that are there, or else the one to make. */
export function defaultFolders(): string[] {
  const folders = [resolve(DEFAULT_DIRECTORY), resolve(NG_DIRECTORY)];
  const present = folders.filter((path) => statOf(path));
  return present.length > 0 ? present : [folders[0]];
}

/** Makes the default folder of `ng`, which a workspace's own `.gitignore` does not cover. */
export function makeNgFolder(workspace: string): string {
  const folder = join(workspace, NG_DIRECTORY);
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, '.gitignore'), '*\n', { flag: 'wx' });
  } catch {
    // It is there already, or else the store warns of the folder.
  }
  return folder;
}
