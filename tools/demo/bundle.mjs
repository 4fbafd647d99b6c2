// Runs `ng build` on the playground, plain and cached, and holds the two outputs against each other.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { COMMAND, copy, secondsSince } from './playground-copy.mjs';

const PLAIN = [resolve('node_modules/@angular/cli/bin/ng.js')];
const CACHED = [COMMAND, 'ng'];
const OUTPUT = join(copy, 'dist/playground');

export function showBundling() {
  for (const title of ['with empty caches', 'again, each with its cache']) {
    console.log(`\nThe Angular CLI bundles it, ${title}`);
    const plain = ngBuild('ng build', PLAIN);
    const cached = ngBuild('angular-build-cache ng build', CACHED);
    if (!isDeepStrictEqual(cached, plain)) throw new Error('the two outputs differ');
    console.log(`  All ${plain.size} files are the same, byte for byte.`);
  }
}

/** @type {(name: string, ng: string[]) => Map<string, Buffer>} */
function ngBuild(name, ng) {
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
    readdirSync(OUTPUT, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [relative(OUTPUT, path), readFileSync(path)]),
  );
}
