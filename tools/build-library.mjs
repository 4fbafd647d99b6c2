// Builds dist/angular-build-cache. With --if-stale, only when a source is newer than the last build.
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { buildCommand } from './build-command.mjs';
import { DIST, readManifest } from './built-package.mjs';

const SOURCE = 'projects/angular-build-cache';
/** Written last, so it stands for a build that was finished. */
const LAST_FILE = join(DIST, 'LICENSE');

/** @type {() => boolean} */
function isStale() {
  if (!existsSync(LAST_FILE)) return true;
  const sources = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
    .filter((path) => !/\.spec\.ts$|testing/.test(path))
    .map((path) => join(SOURCE, path));
  const builtAt = statSync(LAST_FILE).mtimeMs;
  return [
    ...sources,
    'package-lock.json',
    'tools/build-library.mjs',
    'tools/build-command.mjs',
  ].some((path) => statSync(path).mtimeMs > builtAt);
}

/** @type {(script: string, ...args: string[]) => void} */
function run(script, ...args) {
  // Progress goes to stderr, as npm reads the standard output of `prepare` when it packs.
  execFileSync(process.execPath, [script, ...args], { stdio: ['ignore', 2, 2] });
}

/**
 * ng-packagr bars publishing fully compiled code, because template instructions change between
 * versions of Angular. That bar is lifted only while the bundles call nothing of the kind.
 */
function allowPublishing() {
  const bundles = join(DIST, 'fesm2022');
  for (const name of readdirSync(bundles).filter((file) => file.endsWith('.mjs'))) {
    const calls = readFileSync(join(bundles, name), 'utf8').match(/\bi\d+\.ɵ[ɵ\w]+/g) ?? [];
    const unstable = calls.find((call) => !call.endsWith('.ɵɵdefineInjectable'));
    if (unstable)
      throw new Error(`${name} calls ${unstable}, which ties it to one Angular version.`);
  }
  const { scripts: _bar, ...manifest } = readManifest();
  writeFileSync(join(DIST, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}

/** As CommonJS, because the Angular CLI loads schematics with `require`. */
function buildSchematics() {
  const folders = ['schematics/ng-add', 'schematics/remove'];
  buildSync({
    entryPoints: folders.map((folder) => join(SOURCE, folder, 'index.ts')),
    outdir: join(DIST, 'schematics'),
    outExtension: { '.js': '.cjs' },
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
  });
  for (const file of ['schematics/collection.json', ...folders.map((it) => `${it}/schema.json`)]) {
    copyFileSync(join(SOURCE, file), join(DIST, file));
  }
}

if (!process.argv.includes('--if-stale') || isStale()) {
  run('node_modules/@angular/cli/bin/ng.js', 'build', 'angular-build-cache');
  allowPublishing();
  buildSchematics();
  await buildCommand(SOURCE);
  // ng-packagr's own pattern would drop the library's manifest too from an install by git URL.
  writeFileSync(join(DIST, '.npmignore'), '/*/package.json\n');
  chmodSync(join(DIST, 'bin/angular-build-cache.mjs'), 0o755);
  copyFileSync('README.md', join(DIST, 'README.md'));
  copyFileSync('LICENSE', LAST_FILE);
}
