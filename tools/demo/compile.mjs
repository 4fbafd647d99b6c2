// Compiles the playground five times, and shows what each build compiled, and why.
/** @import { BuildResult } from 'angular-build-cache' */
/** @import { Edit } from './playground-copy.mjs' */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import {
  createBuildCache,
  readProject,
  withAngularCompiler,
  withDiskStore,
} from 'angular-build-cache/node';
import { COMMAND, copy, edit, PLAYGROUND, secondsSince } from './playground-copy.mjs';

/** @typedef {Omit<BuildResult, 'outputs'>} Report */

/** A longer list is cut short. */
const MOST_LINES = 5;

/** @type {Record<string, Edit[]>} */
const EDITS = {
  'A template edit: the app gives the preview a title': [
    ['app.html', '[isStale]=', 'title="Your app" [isStale]='],
  ],
  'A method-body edit: the component that uses this pipe is not compiled': [
    ['cache/short-key-pipe.ts', 'return key', 'return key.trim()'],
  ],
  'A new input of that name: the app is compiled too, although its files are as before': [
    [
      'preview/preview.ts',
      'readonly isStale =',
      `readonly title = input('');\n  readonly isStale =`,
    ],
  ],
};

const tsconfigPath = join(copy, PLAYGROUND, 'tsconfig.app.json');
const cacheDirectory = join(copy, 'cache');

export async function showCompiling() {
  console.log(`Compiling a copy of ${PLAYGROUND}, with type checks of code and templates.`);
  await step('An empty cache', buildInNewProcess, ({ reused }) => reused.length === 0);
  await step('A restart, in a new process', buildInNewProcess, ({ compiled }) => !compiled.length);
  await editInThisProcess();
}

/** @type {() => Promise<Report>} */
async function buildInNewProcess() {
  const args = [COMMAND, 'build', '-p', tsconfigPath, '--cache-dir', cacheDirectory, '--json'];
  const { status, stdout } = spawnSync(process.execPath, args, { stdio: [0, 'pipe', 2] });
  if (stdout.length === 0) throw new Error(`the command ended with ${status}`);
  return JSON.parse(String(stdout));
}

/** @type {(title: string, build: () => Promise<Report>, isAsExpected: (report: Report) => boolean) => Promise<void>} */
async function step(title, build, isAsExpected) {
  console.log(`\n${title}`);
  const start = performance.now();
  const result = await build();
  const time = secondsSince(start);
  const { ok, diagnostics, compiled, reused, reasons } = result;
  for (const { formatted } of diagnostics) console.error(formatted);
  if (!ok) throw new Error('the build has errors');

  for (const path of compiled.slice(0, MOST_LINES)) {
    console.log(`  ${path}: ${reasons[path].message}`);
  }
  if (compiled.length > MOST_LINES) console.log(`  and ${compiled.length - MOST_LINES} more`);
  console.log(`  ${compiled.length} compiled, ${reused.length} reused in ${time}`);
  if (!isAsExpected(result)) throw new Error('that is not what this step should compile');
}

async function editInThisProcess() {
  const { root, tsconfig } = await readProject(tsconfigPath);
  const store = withDiskStore({ dir: cacheDirectory });
  const { compiler, destroy } = createBuildCache(withAngularCompiler({ root }), store);
  console.log('\nThe edits share one more process. The first of them warms its compiler up.');
  try {
    for (const [title, edits] of Object.entries(EDITS)) {
      for (const change of edits) edit(...change);
      await step(
        title,
        () => compiler.build([], { tsconfig }),
        ({ compiled, reused }) => compiled.length > 0 && compiled.length < reused.length,
      );
    }
  } finally {
    await destroy();
  }
}
