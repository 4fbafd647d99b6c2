// The programs that the benchmark times, each in a new process.
import { resolve } from 'node:path';
import { runNode } from './measure.mjs';

const NGC = resolve('node_modules/@angular/compiler-cli/bundles/src/bin/ngc.js');
const COMMAND = resolve('dist/angular-build-cache/bin/angular-build-cache.mjs');

/** It writes to `clean`, beside the command's `out`. */
export const runNgc = (root) => runNode([NGC, '-p', '.', '--outDir', 'clean'], root);

export const runCommandWith = (env, root, ...flags) =>
  runNode([COMMAND, 'build', '-p', '.', ...flags], root, env);

export const runCommand = (root, ...flags) => runCommandWith({}, root, ...flags);

/** The variables of a writer and of a reader. */
export async function newKeys() {
  const { output } = await runNode([COMMAND, 'keygen']);
  return output.split('\n').map((line) => Object.fromEntries([line.split('=')]));
}

export const runScript = (name, args, nodeFlags = []) =>
  runNode([...nodeFlags, resolve('projects/bench', name), ...args]);
