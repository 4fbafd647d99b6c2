// Compiles a copy of the playground five times, and shows what each build compiled, and why.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import {
  createBuildCache,
  readProject,
  withAngularCompiler,
  withDiskStore,
} from 'angular-build-cache/node';
import { DIST } from './built-package.mjs';

const PLAYGROUND = 'projects/playground';
/** A longer list is cut short. */
const MOST_LINES = 5;

/** Each edit is a file under `src/app`, what to find in it, and what to put in its place. */
const EDITS = {
  'A template edit: the app no longer binds an input of the preview': [
    ['app.html', /\s+\[isStale\]="[^"]*"/g, ''],
  ],
  'A method-body edit: the component that uses this pipe is not compiled': [
    ['cache/short-key-pipe.ts', 'return key', 'return key.trim()'],
  ],
  'A renamed input: the app is compiled too, although its files are as before': [
    ['preview/preview.ts', 'isStale', 'isOutdated'],
    ['preview/preview.html', 'isStale', 'isOutdated'],
  ],
};

const copy = realpathSync(mkdtempSync(join(tmpdir(), 'build-cache-demo-')));
const tsconfigPath = join(copy, PLAYGROUND, 'tsconfig.app.json');
const cacheDirectory = join(copy, 'cache');

function copyPlayground() {
  for (const path of ['tsconfig.json', PLAYGROUND, DIST]) {
    cpSync(path, join(copy, path), { recursive: true });
  }
  symlinkSync(resolve('node_modules'), join(copy, 'node_modules'), 'junction');
}

function buildInNewProcess() {
  const bin = join(DIST, 'bin/angular-build-cache.mjs');
  const args = [bin, 'build', '-p', tsconfigPath, '--cache-dir', cacheDirectory, '--json'];
  const { status, stdout } = spawnSync(process.execPath, args, { stdio: [0, 'pipe', 2] });
  if (stdout.length === 0) throw new Error(`the command ended with ${status}`);
  return JSON.parse(stdout);
}

function edit(file, from, to) {
  const path = join(copy, PLAYGROUND, 'src/app', file);
  const before = readFileSync(path, 'utf8');
  const after = before.replaceAll(from, to);
  if (after === before) throw new Error(`the edit does not apply: ${file} has no ${from}`);
  writeFileSync(path, after);
}

async function step(title, build, isAsExpected) {
  console.log(`\n${title}`);
  const start = performance.now();
  const result = await build();
  const seconds = ((performance.now() - start) / 1000).toFixed(2);
  const { ok, diagnostics, compiled, reused, reasons } = result;
  for (const { formatted } of diagnostics) console.error(formatted);
  if (!ok) throw new Error('the build has errors');

  for (const path of compiled.slice(0, MOST_LINES)) {
    console.log(`  ${path}: ${reasons[path].message}`);
  }
  if (compiled.length > MOST_LINES) console.log(`  and ${compiled.length - MOST_LINES} more`);
  console.log(`  ${compiled.length} compiled, ${reused.length} reused in ${seconds} s`);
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

try {
  console.log(`Compiling a copy of ${PLAYGROUND}, with type checks of code and templates.`);
  copyPlayground();
  await step('An empty cache', buildInNewProcess, ({ reused }) => reused.length === 0);
  await step('A restart, in a new process', buildInNewProcess, ({ compiled }) => !compiled.length);
  await editInThisProcess();
} catch (error) {
  console.error(`\nThe demo failed: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(copy, { recursive: true, force: true });
}
