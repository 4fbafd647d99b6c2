// npm installs a git URL by the package.json at the top of the repository, so that file must lead
// into the built library. This checks that it does; with --write, it brings it up to date.
import { readFileSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { DIST, readManifest } from './built-package.mjs';

const COPIED = [
  'name',
  'version',
  'description',
  'license',
  'engines',
  'ng-add',
  'dependencies',
  'peerDependencies',
  'peerDependenciesMeta',
];

/**
 * The same value with each path in it starting from the top of the repository.
 * @type {(value: unknown) => unknown}
 */
function rebased(value) {
  if (typeof value === 'string') return `./${posix.join(DIST, value)}`;
  if (Array.isArray(value)) return value.map(rebased);
  return rebasedFields(value ?? {});
}

/** @type {(fields: object) => object} */
const rebasedFields = (fields) =>
  Object.fromEntries(Object.entries(fields).map(([key, inner]) => [key, rebased(inner)]));

const library = readManifest();
/** @type {Record<string, unknown>} */
const wanted = {
  ...Object.fromEntries(COPIED.map((field) => [field, library[field]])),
  files: [DIST],
  bin: rebased(library.bin),
  typings: rebased(library.typings),
  typesVersions: rebased(library.typesVersions),
  schematics: rebased(library.schematics),
  // The Angular CLI takes `schematics` to be relative to the manifest that this export names.
  exports: { ...rebasedFields(library.exports), './package.json': './package.json' },
};

const root = JSON.parse(readFileSync('package.json', 'utf8'));
const outdated = Object.keys(wanted).filter((key) => !isDeepStrictEqual(root[key], wanted[key]));
if (process.argv.includes('--write')) {
  writeFileSync('package.json', `${JSON.stringify({ ...root, ...wanted }, null, 2)}\n`);
} else if (outdated.length > 0) {
  console.error(
    `package.json differs from the library's in: ${outdated.join(', ')}. Run "npm run manifest:update".`,
  );
  process.exitCode = 1;
}
