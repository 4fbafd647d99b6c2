import { VERSION } from '@angular/compiler-cli';
import type { BuildResult } from 'angular-build-cache';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { test } from 'node:test';
import ts from 'typescript';
import { SMALL_PROJECT, SMALL_PROJECT_MODULES } from '../support/small-project';

const NEXT = resolve('node_modules/angular-build-cache/bin/angular-build-cache.mjs');
/** The same command, beside the workspace's own Angular and TypeScript. */
const CURRENT = process.env['CURRENT_COMMAND']!;

function projectOf(files: Record<string, string>): string {
  const root = mkdtempSync(resolve('project-'));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

function runNode(cwd: string, ...args: string[]): string {
  return execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });
}

const build = (command: string, root: string, ...flags: string[]) =>
  JSON.parse(runNode(root, command, 'build', '--json', ...flags)) as BuildResult;

test('runs beside Angular 22 and TypeScript 6.0, under Node 24', () => {
  const node = process.versions.node.split('.')[0];
  assert.deepEqual([VERSION.major, ts.versionMajorMinor, node], ['22', '6.0', '24']);
});

test('the command writes what ngc writes, and reuses it in the next process', () => {
  const root = projectOf(SMALL_PROJECT);
  assert.deepEqual(build(NEXT, root).compiled, SMALL_PROJECT_MODULES);
  assert.deepEqual(build(NEXT, root).reused, SMALL_PROJECT_MODULES);

  runNode(root, resolve('node_modules/.bin/ngc'), '-p', '.', '--outDir', 'clean');
  for (const name of ['badge.js', 'cart.js', 'tax.js']) {
    const textIn = (folder: string) => readFileSync(join(root, folder, name), 'utf8');
    assert.equal(textIn('out'), textIn('clean'));
  }
});

test('records of one compiler version are not used for another, and both are kept', () => {
  // It imports no package, so nothing but the versions can tell the builds apart.
  const root = projectOf({
    'tsconfig.json': SMALL_PROJECT['tsconfig.json'],
    'src/tax.ts': SMALL_PROJECT['src/tax.ts'],
  });
  const compiled = [CURRENT, NEXT, CURRENT, NEXT].map((command) => build(command, root).compiled);
  assert.deepEqual(compiled, [['src/tax.ts'], ['src/tax.ts'], [], []]);
});

test('the assets command bundles this compiler for the browser', () => {
  runNode('.', NEXT, 'assets', '--out', 'assets');
  const { versions } = JSON.parse(readFileSync('assets/manifest.json', 'utf8')) as {
    versions: object;
  };
  assert.deepEqual(versions, { angular: VERSION.full, typescript: ts.version });
});
