import type { Rule, Tree } from '@angular-devkit/schematics';
import { listed, readScripts, scriptsWhere, writeScripts } from '../workspace/scripts';

const QUOTED = String.raw`"(?:\\.|[^"\\])*"|'[^']*'`;
const ASSIGNMENT = String.raw`\w+=(?:${QUOTED}|[^\s;&|"'])*`;
const RUNNER = String.raw`npx|cross-env|env|(?:pnpm|yarn)(?: exec)?`;
const NG = String.raw`ng\s+(?:build|serve|test|[bst]|dev)(?=[\s;&|)"']|$)`;
/**
 * A command where a shell runs it, after any variables and runners. Quotes are matched so as to be
 * passed over, as they may hold mere text.
 */
const callOf = (command: string): RegExp =>
  new RegExp(
    String.raw`${QUOTED}|(?<start>(?:^|[;&|(])\s*(?:(?:${ASSIGNMENT}|${RUNNER})\s+)*)${command}`,
    'g',
  );
const PLAIN_CALL = callOf(`(?=${NG})`);
const CACHED_CALL = callOf(String.raw`angular-build-cache\s+(?=ng(?![\w-]))`);
/** Its quoted arguments are commands. */
const CONCURRENTLY = /(^|[\s;&|])concurrently\s/;

/** Has the scripts that call `ng build`, `ng serve` or `ng test` go through the cache. */
export function cacheNgScripts(): Rule {
  return (tree, { logger }) => {
    const names = rewriteScripts(tree, PLAIN_CALL, 'angular-build-cache ');
    if (names) logger.info(`These scripts now run the Angular CLI through the cache: ${names}.`);
  };
}

export function restoreNgScripts(): Rule {
  return (tree, { logger }) => {
    const names = rewriteScripts(tree, CACHED_CALL, '');
    if (names) logger.info(`These scripts run the plain Angular CLI again: ${names}.`);
  };
}

/** Returns the list of those that changed. */
function rewriteScripts(tree: Tree, call: RegExp, prefix: string): string {
  const rewritten = (script: string): string =>
    script.replace(call, (match, start: string | undefined) => {
      if (start !== undefined) return start + prefix;
      if (!CONCURRENTLY.test(script)) return match;
      return match[0] + rewritten(match.slice(1, -1)) + match[0];
    });
  const scripts = readScripts(tree);
  const names = scriptsWhere(tree, (script) => rewritten(script) !== script);
  for (const name of names) writeScripts(tree, { [name]: rewritten(scripts[name]!) });
  return listed(names);
}
