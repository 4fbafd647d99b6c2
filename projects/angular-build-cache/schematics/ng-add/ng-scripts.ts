import type { Rule } from '@angular-devkit/schematics';
import { readScripts, writeScripts } from './scripts';

const QUOTED = String.raw`"(?:\\.|[^"\\])*"|'[^']*'`;
const ASSIGNMENT = String.raw`\w+=(?:${QUOTED}|[^\s;&|"'])*`;
const RUNNER = String.raw`npx|cross-env|env|(?:pnpm|yarn)(?: exec)?`;
const NG = String.raw`ng\s+(?:build|serve|test|[bst]|dev)(?=[\s;&|)"']|$)`;
/**
 * `ng` where a shell runs it, after any variables and runners. Quotes are matched so as to be passed
 * over, as they may hold mere text.
 */
const CALL = new RegExp(
  String.raw`${QUOTED}|(?<start>(?:^|[;&|(])\s*(?:(?:${ASSIGNMENT}|${RUNNER})\s+)*)(?=${NG})`,
  'g',
);
/** Its quoted arguments are commands. */
const CONCURRENTLY = /(^|[\s;&|])concurrently\s/;

/** Has the scripts that call `ng build`, `ng serve` or `ng test` go through the cache. */
export function cacheNgScripts(): Rule {
  return (tree, { logger }) => {
    const changed = Object.entries(readScripts(tree)).flatMap(([name, script]) =>
      typeof script !== 'string' || cached(script) === script ? [] : [[name, cached(script)]],
    );
    if (changed.length === 0) return;
    writeScripts(tree, Object.fromEntries(changed) as Record<string, string>);
    const names = changed.map(([name]) => JSON.stringify(name)).join(', ');
    logger.info(`These scripts now run the Angular CLI through the cache: ${names}.`);
  };
}

function cached(script: string): string {
  return script.replace(CALL, (match, start: string | undefined) => {
    if (start !== undefined) return `${start}angular-build-cache `;
    return CONCURRENTLY.test(script) ? match[0] + cached(match.slice(1, -1)) + match[0] : match;
  });
}
