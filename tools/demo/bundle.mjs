// Runs `ng build` on the playground, plain and cached, and holds the two outputs against each other.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { COMMAND, newCopy, secondsSince } from './playground-copy.mjs';

const PLAIN = [resolve('node_modules/@angular/cli/bin/ng.js')];
const CACHED = [COMMAND, 'ng'];

export function showBundling() {
  // Each has a checkout of its own, so that neither fills a cache for the other.
  const [forPlain, forCached] = [newCopy(), newCopy()];
  for (const title of ['with empty caches', 'again, each with its cache']) {
    console.log(`\nThe Angular CLI bundles it, ${title}`);
    const plain = ngBuild('ng build', PLAIN, forPlain);
    const cached = ngBuild('angular-build-cache ng build', CACHED, forCached);
    if (!isDeepStrictEqual(cached, plain)) throw new Error('the two outputs differ');
    console.log(`  All ${plain.size} files are the same, byte for byte.`);
  }
}

/** @type {(name: string, ng: string[], copy: string) => Map<string, Buffer>} */
function ngBuild(name, ng, copy) {
  const output = join(copy, 'dist/playground');
  const start = performance.now();
  const said = execFileSync(process.execPath, [...ng, 'build', 'playground', '--no-progress'], {
    cwd: copy,
    env: { ...process.env, NG_CLI_ANALYTICS: 'false' },
    encoding: 'utf8',
  });
  const [counts] = /\d+ compiled, \d+ checked, \d+ reused/.exec(said) ?? [];
  if (ng === CACHED && !counts) throw new Error(`the build was not cached:\n${said}`);
  console.log(`  ${name.padEnd(30)}${secondsSince(start).padStart(8)}  ${counts ?? ''}`.trimEnd());
  return new Map(
    readdirSync(output, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [relative(output, path), readFileSync(path)]),
  );
}
