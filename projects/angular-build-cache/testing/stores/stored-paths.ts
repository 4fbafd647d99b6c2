import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';

/** Where a record in the store `dir` names a path of this machine, in words; the first few places. */
export function machinePathsIn(dir: string, root: string): string[] {
  const marks = [
    // A bare name, as a path may have been cut up or made relative to another place.
    basename(dirname(root)),
    `${dirname(dirname(root))}/`,
    ...['node_modules', 'projects', 'dist'].map((folder) => resolve(folder)),
  ];
  return readdirSync(dir)
    .filter((name) => name.endsWith('.pack'))
    .flatMap((name) => {
      // As `ngc` does, a diagnostic names a package by the way there, which here leads far afield.
      const text = gunzipSync(readFileSync(join(dir, name)))
        .toString()
        .replaceAll(`..${resolve('node_modules/typescript')}`, '');
      // These records stay on this machine.
      if (text.includes('"kind":"configuration"')) return [];
      const index = marks.map((mark) => text.indexOf(mark)).find((found) => found >= 0);
      if (index === undefined) return [];
      return `a record has an absolute path: ${text.slice(Math.max(0, index - 80), index + 120)}`;
    })
    .slice(0, 3);
}
