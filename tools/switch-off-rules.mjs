// Switches off each invalidation rule in turn, and fails unless its story then goes red.
// Arguments choose rules by a part of their name; --dry-run only sees that each can still be found.
/** @import { Plugin } from 'esbuild' */
/** @import { BlankPart, DropDependencies, Rule } from './invalidation-rules.mjs' */
import '@angular/compiler';
import { build } from 'esbuild';
import { readdirSync, readFileSync } from 'node:fs';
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
 * @typedef {(...args: unknown[]) => Record<string, string | { parts(): object }>} KeyOf
 * @typedef {(...args: unknown[]) => Promise<{ dependencies?: string[][] }[]>} Compute
 * @typedef {object} Copy
 * @property {{ name: string }[]} STORIES
 * @property {(story: object, how: { stopsAtFault: boolean }) => Promise<string[]>} play
 * @property {{ name: string, key: KeyOf, compute: Compute }[]} kinds
 * @property {(parts: object, hash: unknown) => { parts(): object }} combine
 * @property {(dependency: string[]) => boolean} isOnFile
 * @property {unknown} hashOf
 */

const KIND_FILES = readdirSync(`${LIBRARY}/internal`, { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.kind.ts'))
  .map((path) => JSON.stringify(`./internal/${path}`));
const ENTRY = `
  export { STORIES } from './testing/stories';
  export { play } from './testing/replay/play';
  export { combine } from './internal/src/engine/key';
  export { isOnFile } from './internal/src/files/dependencies';
  export { hashOf } from './node/src/codec';
  export const kinds = [${KIND_FILES.map((path) => `require(${path})`)}].flatMap(Object.values);`;

/**
 * A new copy of the library, as if the file `changed.path` had the text `changed.contents`. All
 * copies share the packages, so the compiler is loaded once; and as CommonJS they can be freed.
 * @type {(changed?: { path: string, contents: string }) => Promise<Copy>}
 */
async function load(changed) {
  /** @type {Plugin} */
  const replacement = {
    name: 'switch-off',
    setup: ({ onLoad }) =>
      onLoad({ filter: /\.ts$/ }, ({ path }) =>
        path === changed?.path ? { contents: changed.contents, loader: 'ts' } : undefined,
      ),
  };
  const { outputFiles } = await build({
    stdin: { contents: ENTRY, resolveDir: LIBRARY },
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

/** @type {(copy: Copy, off: BlankPart | DropDependencies) => Copy} */
function withKindChanged(copy, off) {
  const { kinds, combine, hashOf, isOnFile } = copy;
  const kind = kinds.find(({ name }) => name === off.kind);
  if (!kind) throw new Error(`no kind is named ${off.kind}`);
  const { key, compute } = kind;
  /** @type {(parts: ReturnType<KeyOf>, labels: string[]) => ReturnType<KeyOf>} */
  const blank = (parts, [label, ...within]) => {
    const part = parts[label];
    if (within.length === 0) return { ...parts, [label]: '' };
    if (typeof part !== 'object') return parts;
    return { ...parts, [label]: combine(blank({ ...part.parts() }, within), hashOf) };
  };
  if ('labels' in off) kind.key = (...args) => blank(key(...args), off.labels);
  else
    kind.compute = async (...args) =>
      (await compute(...args)).map(({ dependencies = [], ...rest }) => ({
        ...rest,
        dependencies: dependencies.filter((it) => isOnFile(it) !== (off.on === 'files')),
      }));
  return copy;
}

const { STORIES } = await load();

/**
 * What is amiss with a rule, if anything.
 * @type {(rule: Rule) => Promise<string | undefined>}
 */
async function problemOf({ name, off, story }) {
  const stories = STORIES.filter((it) => it.name.includes(story));
  if (stories.length !== 1) return `${stories.length} stories are named by: ${story}`;
  let changed;
  if ('file' in off) {
    const path = resolve(LIBRARY, off.file);
    const parts = readFileSync(path, 'utf8').split(patternOf(off.code));
    if (parts.length !== 2)
      return `${off.file} has this ${parts.length - 1} times, not once: ${off.code}`;
    changed = { path, contents: parts.join(off.without) };
  }
  if (values['dry-run']) return undefined;

  const { play } = 'file' in off ? await load(changed) : withKindChanged(await load(), off);
  const [fault] = await play(stories[0], { stopsAtFault: true });
  if (fault === undefined) return `its story stays green: ${stories[0].name}`;
  if (fault.includes('miswritten')) return `its story is wrong: ${fault}`;
  console.log(`red  ${name}: ${fault.split('\n')[0].slice(0, 120)}`);
  return undefined;
}

const chosen = RULES.filter(
  ({ name }) => positionals.length === 0 || positionals.some((part) => name.includes(part)),
);
let failed = 0;
for (const rule of chosen) {
  const problem = await problemOf(rule).catch((error) => `a crash shows nothing: ${error.message}`);
  if (problem === undefined) continue;
  console.log(`FAIL ${rule.name}: ${problem}`);
  failed++;
}
console.log(`${failed} of ${chosen.length} rules failed`);
process.exitCode = failed > 0 || chosen.length === 0 ? 1 : 0;
