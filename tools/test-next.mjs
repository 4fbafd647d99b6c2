// Installs the packed library beside the toolchain of projects/e2e/next, and runs the tests of that
// folder there. They use Node's own runner, as jest would find the packages of this workspace.
// Arguments go to the runner, such as --test-name-pattern.
import { buildSync } from 'esbuild';
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { DIST, packLibrary } from './built-package.mjs';

const TESTS = 'projects/e2e/next';
/** Each process holds a compiler and its typings, so more would cost memory for little gain. */
const PROCESSES = Math.min(availableParallelism(), 4);

const { folder, tarball } = packLibrary();

function install() {
  copyFileSync(join(TESTS, 'package.json'), join(folder, 'package.json'));
  const flags = ['--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'];
  execFileSync('npm', ['install', ...flags, tarball], { cwd: folder, stdio: 'inherit' });
}

function writeTests() {
  buildSync({
    entryPoints: [join(TESTS, 'stories.ts'), join(TESTS, '*.test.ts')],
    outdir: folder,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    // Without the workspace's `paths`, the library's name leads to the installed package.
    tsconfigRaw: {},
  });
  for (let share = 0; share < PROCESSES; share++) {
    const source = `import { testStories } from './stories.mjs'; testStories(${share}, ${PROCESSES});`;
    writeFileSync(join(folder, `stories-${share}.test.mjs`), source);
  }
}

/** @type {() => number} */
function runTests() {
  const flags = [
    // The compiler makes much short-lived garbage, which a larger young generation collects sooner.
    '--max-semi-space-size=64',
    '--test',
    `--test-concurrency=${PROCESSES}`,
    '--test-reporter=spec',
    ...process.argv.slice(2),
  ];
  const { status, error } = spawnSync(join(folder, 'node_modules/.bin/node'), flags, {
    cwd: folder,
    env: { ...process.env, CURRENT_COMMAND: resolve(DIST, 'bin/angular-build-cache.mjs') },
    stdio: 'inherit',
  });
  if (error) throw error;
  return status ?? 1;
}

install();
writeTests();
process.exitCode = runTests();
