// The programs that the benchmark times, each in a new process.
/** @import { Run } from './types' */
import { resolve } from 'node:path';
import { runNode } from './measure.mjs';

const NGC = resolve('node_modules/@angular/compiler-cli/bundles/src/bin/ngc.js');
const COMMAND = resolve('dist/angular-build-cache/bin/angular-build-cache.mjs');

/** What to give Node for the plain `ng`, and for the cached one. */
export const NG_PAIR = [[resolve('node_modules/@angular/cli/bin/ng.js')], [COMMAND, 'ng']];

/**
 * It writes to `clean`, beside the command's `out`.
 * @type {(root: string) => Promise<Run>}
 */
export const runNgc = (root) => runNode([NGC, '-p', '.', '--outDir', 'clean'], root);

/** @type {(env: NodeJS.ProcessEnv, root: string, ...flags: string[]) => Promise<Run>} */
export const runCommandWith = (env, root, ...flags) =>
  runNode([COMMAND, 'build', '-p', '.', ...flags], root, env);

/** @type {(root: string, ...flags: string[]) => Promise<Run>} */
export const runCommand = (root, ...flags) => runCommandWith({}, root, ...flags);

/**
 * The variables of a writer and of a reader.
 * @type {() => Promise<NodeJS.ProcessEnv[]>}
 */
export async function newKeys() {
  const { output } = await runNode([COMMAND, 'keygen']);
  return output.split('\n').map((line) => Object.fromEntries([line.split('=')]));
}

/** @type {(name: string, args: (string | number)[], nodeFlags?: string[]) => Promise<Run>} */
export const runScript = (name, args, nodeFlags = []) =>
  runNode([...nodeFlags, resolve('projects/bench', name), ...args]);
