// Runs every check of the built package, and fails if any of them does.
import { spawnSync } from 'node:child_process';
import { packLibrary } from './built-package.mjs';

const { tarball } = packLibrary();
const CHECKS = {
  publint: ['node_modules/.bin/publint', 'run', tarball, '--strict'],
  // Angular itself is published as ES modules only.
  attw: ['node_modules/.bin/attw', tarball, '--profile', 'esm-only', '--format', 'table-flipped'],
  knip: ['node_modules/.bin/knip'],
  'API reports': ['node', 'tools/api-reports.mjs'],
  'root manifest': ['node', 'tools/root-manifest.mjs'],
  size: ['node', 'tools/check-size.mjs'],
};

const failed = [];
for (const [name, [file, ...args]] of Object.entries(CHECKS)) {
  console.log(`\n== ${name}`);
  const { status, error } = spawnSync(file, args, { stdio: 'inherit' });
  if (error) throw error;
  if (status !== 0) failed.push(name);
}

if (failed.length > 0) {
  console.error(`\nFailed: ${failed.join(', ')}.`);
  process.exitCode = 1;
} else {
  console.log('\nAll checks of the package passed.');
}
