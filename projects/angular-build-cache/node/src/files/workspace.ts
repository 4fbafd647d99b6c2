import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'pathe';

const MARKERS = ['angular.json', '.angular.json', 'nx.json'];

/** The nearest workspace around a folder, or else the current folder. */
export function workspaceOf(folder: string): string {
  for (let above = resolve(folder); ; above = dirname(above)) {
    if (MARKERS.some((name) => existsSync(join(above, name)))) return above;
    if (dirname(above) === above) return resolve('.');
  }
}
