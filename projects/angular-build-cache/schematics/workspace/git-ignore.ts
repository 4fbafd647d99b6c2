import type { Tree } from '@angular-devkit/schematics';
import { textOf } from './files';

export const GIT_IGNORE = '/.gitignore';

export const gitIgnoreLines = (tree: Tree): string[] => textOf(tree, GIT_IGNORE).split(/\r?\n/);

/** Whether the workspace's own `.gitignore` leaves out a file beside it. The last match decides. */
export function isIgnoredByGit(tree: Tree, name: string): boolean {
  const matching = gitIgnoreLines(tree).filter((line) => {
    const glob = line.trim().replace(/^!?(\*\*)?\/?/, '');
    const source = glob.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*');
    return new RegExp(`^${source}$`).test(name);
  });
  return matching.at(-1)?.startsWith('!') === false;
}
