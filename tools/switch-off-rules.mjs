// Switches off each invalidation rule in turn, and fails unless its story then goes red.
// Arguments choose rules by a part of their name; --dry-run only sees that each can still be found.
/** @import { Plugin } from 'esbuild' */
/** @import { Rule } from './invalidation-rules.mjs' */
import '@angular/compiler';
import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { compileFunction } from 'node:vm';
import { RULES } from './invalidation-rules.mjs';

const LIBRARY = 'projects/angular-build-cache';

const { values, positionals } = parseArgs({
  options: { 'dry-run': { type: 'boolean' } },
  allowPositionals: true,
});

/**
 * The exports of a file of the tests, as if the file `changed.path` had the text `changed.contents`.
 * All copies share the packages, so the compiler is loaded once; and as CommonJS they can be freed.
 * @type {<Exports>(entry: string, changed?: { path: string, contents: string }) => Promise<Exports>}
 */
async function load(entry, changed) {
  /** @type {Plugin} */
  const replacement = {
    name: 'switch-off',
    setup: ({ onLoad }) =>
      onLoad({ filter: /\.ts$/ }, ({ path }) =>
        path === changed?.path ? { contents: changed.contents, loader: 'ts' } : undefined,
      ),
  };
  const { outputFiles } = await build({
    entryPoints: [`${LIBRARY}/testing/${entry}`],
    write: false,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    packages: 'external',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': JSON.stringify(import.meta.url) },
    plugins: [replacement],
    logLevel: 'error',
  });
  const module = { exports: Object.create(null) };
  compileFunction(outputFiles[0].text, ['module', 'require'])(
    module,
    createRequire(import.meta.url),
  );
  return module.exports;
}

/**
 * Matches code however it is laid out.
 * @type {(code: string) => RegExp}
 */
const patternOf = (code) =>
  new RegExp(
    (code.match(/\w+|\S/g) ?? []).map((token) => token.replace(/\W/, '\\$&')).join('\\s*'),
  );

/** @type {{ STORIES: { name: string }[] }} */
const { STORIES } = await load('stories/index.ts');

/**
 * What is amiss with a rule, if anything.
 * @type {(rule: Rule) => Promise<string | undefined>}
 */
async function problemOf([rule, file, code, without, name]) {
  const path = resolve(LIBRARY, file);
  const parts = readFileSync(path, 'utf8').split(patternOf(code));
  if (parts.length !== 2) return `${file} has this ${parts.length - 1} times, not once: ${code}`;
  const stories = STORIES.filter((story) => story.name.includes(name));
  if (stories.length !== 1) return `${stories.length} stories are named by: ${name}`;
  if (values['dry-run']) return undefined;

  /** @type {{ play(story: object, how: { stopsAtFault: boolean }): Promise<string[]> }} */
  const { play } = await load('replay/play.ts', { path, contents: parts.join(without) });
  const [fault] = await play(stories[0], { stopsAtFault: true });
  if (fault === undefined) return `its story stays green: ${stories[0].name}`;
  if (fault.includes('miswritten')) return `its story is wrong: ${fault}`;
  console.log(`red  ${rule}: ${fault.split('\n')[0].slice(0, 120)}`);
  return undefined;
}

const chosen = RULES.filter(
  ([rule]) => positionals.length === 0 || positionals.some((part) => rule.includes(part)),
);
let failed = 0;
for (const row of chosen) {
  const problem = await problemOf(row).catch((error) => `a crash shows nothing: ${error.message}`);
  if (problem === undefined) continue;
  console.log(`FAIL ${row[0]}: ${problem}`);
  failed++;
}
console.log(`${failed} of ${chosen.length} rules failed`);
process.exitCode = failed > 0 || chosen.length === 0 ? 1 : 0;
