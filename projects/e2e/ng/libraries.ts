import assert from 'node:assert/strict';
import { join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { kit, tsconfigFor } from './kit';
import {
  assertHas,
  CACHED,
  inWorkspace,
  LIBRARY,
  PLAIN,
  SETTLING_MILLISECONDS,
  type Workspace,
} from './workspace';

/** Without the tools' own caches, so that the plain build is a clean one. */
export const CLEAN = { env: { CI: 'true' } };

const REGISTERED = [
  ...['--import', pathToFileURL(join(LIBRARY, 'bin/register.mjs')).href],
  resolve('node_modules/ng-packagr/src/cli/main.js'),
  ...['--project', 'kit/ng-package.json', '--config', 'tsconfig.lib.json'],
];

/** The builds of either builder have these in common. */
export async function compareEdits(workspace: Workspace): Promise<void> {
  const first = await workspace.compare('build', CLEAN);
  assertHas(
    first,
    'ngDeclareComponent',
    'margin:4px',
    'p b{top:0}',
    'i{top:1px}',
    'InputSignal<"tiny" | "huge">',
  );
  const [{ project, configuration, stages }, ...more] = workspace.reports();
  assert.deepEqual([project, configuration, more], ['widgets', 'release', []]);
  assert.ok(stages['bundle'].misses > 0);

  // A word in another module decides the order of a union in the typings of `Card`.
  workspace.edit('kit/rates.ts', `'rate'`, `'huge'`);
  workspace.edit('kit/_theme.scss', '4px', '5px');
  assertHas(await workspace.compare('build', CLEAN), 'margin:5px', 'InputSignal<"huge" | "tiny">');
  assert.deepEqual(workspace.compiled(), ['kit/card.ts', 'kit/rates.ts']);
  assert.equal(workspace.reports()[0].stages['styles'].hits, 2);

  workspace.edit('kit/card.html', 'size()', 'sise()');
  const { messages } = await workspace.compare('build', { ...CLEAN, status: 1 });
  assert.match(messages.join('\n'), /'sise' does not exist/);
  assert.equal(workspace.reports()[0].ok, false);
  workspace.edit('kit/card.html', 'sise()', 'size()');
}

/** The DOM's typings have these words too, in another order. */
export async function compareWithCheckedTypings(workspace: Workspace): Promise<void> {
  workspace.edit('tsconfig.lib.json', '"skipLibCheck":true', '"skipLibCheck":false');
  workspace.edit('kit/card.ts', `'huge'`, `'visible' | 'huge' | 'hidden'`);
  assertHas(await workspace.compare('build', CLEAN), '"tiny" | "visible" | "huge" | "hidden"');
}

/** Edits a library under the cached watcher, and compares what that leaves with a clean build. */
export async function compareWatching(workspace: Workspace, passed: RegExp, failed: RegExp) {
  workspace.write({ 'tsconfig.lib.json': tsconfigFor('full') });
  const watcher = workspace.start([...CACHED, 'build', '--watch'], CLEAN.env);
  await watcher.prints(passed);
  const after = async (path: string, from: string, to: string, ending = passed) => {
    await delay(SETTLING_MILLISECONDS);
    workspace.edit(path, from, to);
    await watcher.prints(ending);
    return workspace.compiled();
  };
  assert.deepEqual(await after('kit/_theme.scss', '$gap: ', '$gap: 1'), ['kit/card.ts']);
  await after('kit/card.html', 'size()', 'sise()', failed);
  assert.deepEqual(await after('kit/card.html', 'sise()', '"is " + size()'), ['kit/card.ts']);
  // The other entry point follows.
  const compiled = await after('kit/tags.ts', `'kit-tag'`, `'kit-tag, [tag]'`);
  assert.ok(compiled?.includes('kit/tags.ts'));
  assert.deepEqual(
    workspace.reports().map(({ ok }) => ok),
    [true, true, false, true, true],
  );
  assert.doesNotMatch(watcher.said(), /not cached/);
  await watcher.stop();

  // The manifest of a watching build has a version of its own.
  const { 'package.json': _watched, ...watched } = workspace.output();
  const { output } = await workspace.run([...PLAIN, 'build'], CLEAN.env);
  for (const [path, text] of Object.entries(watched)) assert.equal(text, output[path], path);
  assertHas({ output: watched }, 'defineComponent', 'margin:14px', '"is "', '[tag]');
}

export const LIBRARIES: Record<string, () => Promise<void>> = {
  'orders the unions of a library as ng-packagr does without skipLibCheck': () =>
    inWorkspace(kit('ng-packagr'), compareWithCheckedTypings),

  'builds a library as ng-packagr does': () =>
    inWorkspace(kit('ng-packagr'), async (workspace) => {
      await compareEdits(workspace);
      await workspace.run([...CACHED, 'build'], CLEAN.env);
      const [{ compiled, checkReasons, stages }] = workspace.reports();
      assert.deepEqual([compiled, checkReasons, stages['bundle'].hits], [[], {}, 4]);

      // As under Nx. Verifying compares each emitted file, also those that no bundle shows.
      const { status, lines } = await workspace.run(REGISTERED, {
        ...CLEAN.env,
        ANGULAR_BUILD_CACHE_VERIFY: '1',
        NX_TASK_TARGET_PROJECT: 'task',
      });
      const verified = lines.filter((it) => it.startsWith('verified: '));
      assert.deepEqual([status, verified.length, workspace.reports()[0].project], [0, 2, 'task']);

      workspace.edit('kit/api.ts', 'Tag, Tags', 'Tags');
      const { messages } = await workspace.compare('build', { ...CLEAN, status: 1 });
      assert.match(messages.join('\n'), /Unsupported private class Tag\b/);
    }),

  'watches a library as ng-packagr does': () =>
    inWorkspace(kit('ng-packagr'), (workspace) =>
      compareWatching(workspace, /Compilation complete/, /Compilation failed/),
    ),
};
