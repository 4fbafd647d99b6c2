// Switches off each invalidation rule in turn, and fails unless a story then goes red.
// Arguments choose rules by a part of their name; --dry-run only sees that each can still be found.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { RULES } from './invalidation-rules.mjs';
import { runWithSources } from './run-with-sources.mjs';

const LIBRARY = 'projects/angular-build-cache';

const { values, positionals } = parseArgs({
  options: { 'dry-run': { type: 'boolean' } },
  allowPositionals: true,
});

/** The first failure among the stories, if `path` had the text `contents`. */
async function firstRedStory(path, contents, story) {
  const replacement = {
    name: 'switch-off',
    setup: (build) =>
      build.onLoad({ filter: /\.ts$/ }, (file) =>
        file.path === path ? { contents, loader: 'ts' } : undefined,
      ),
  };
  const { status, stdout } = await runWithSources(
    `${LIBRARY}/testing/first-red-story.ts`,
    [story],
    { plugins: [replacement], stdio: ['ignore', 'pipe', 'inherit'] },
  );
  if (status !== 0) throw new Error(`The stories crashed, which shows nothing about the rule.`);
  return stdout.split('\n')[0];
}

for (const [rule, file, code, without, story] of RULES) {
  if (positionals.length > 0 && !positionals.some((part) => rule.includes(part))) continue;
  const path = resolve(LIBRARY, file);
  const parts = readFileSync(path, 'utf8').split(code);
  if (parts.length !== 2) throw new Error(`${file} must have this exactly once: ${code}`);
  if (values['dry-run']) continue;

  const red = await firstRedStory(path, parts.join(without), story);
  console.log(red ? `red    ${rule}: ${red}` : `GREEN  ${rule}`);
  if (!red) process.exitCode = 1;
}
