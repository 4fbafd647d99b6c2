// What is measured. Each case yields rows, which hold a figure beside its peer from the same run.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { appOf, edited } from './app.mjs';
import { incrementalPeer } from './incremental-peer.mjs';
import { openLibrary } from './library.mjs';
import { median, millisecondsOf, projectFolder, runNode, writeSources } from './measure.mjs';
import { slowServer } from './slow-server.mjs';

const NGC = resolve('node_modules/@angular/compiler-cli/bundles/src/bin/ngc.js');
const COMMAND = resolve('dist/angular-build-cache/bin/angular-build-cache.mjs');
const script = (name) => resolve('projects/bench', name);

const faster = (name, peer, ours, atLeast) => ({ name, peer, ours, unit: 'ms', atLeast });
const bounded = (name, peer, ours, unit, atMost) => ({ name, peer, ours, unit, atMost });

/** A fast build shows nothing unless it did the work that it should. */
async function expecting(compiled, running) {
  const run = await running;
  assert.match(run.output, new RegExp(`(^|\\s)${compiled} compiled`));
  return run;
}

/** The API and the command, each in a new process, against `ngc -p`. */
export async function* wholeProcess(shape, components) {
  const app = appOf(shape, components);
  const root = projectFolder(app);
  const ngc = await runNode([NGC, '-p', '.', '--outDir', 'clean'], root);
  const server = await slowServer(50);
  const api = (...edit) =>
    runNode([script('build-once.mjs'), shape, components, root, join(root, '../store'), ...edit]);
  const command = (edit, ...flags) => {
    if (edit) writeSources(root, edited(app, 'leafBody', edit), app);
    return runNode([COMMAND, 'build', '-p', '.', ...flags], root);
  };

  for (const [way, run] of Object.entries({ API: api, command })) {
    const cold = await run();
    yield faster(`${way}: empty cache`, ngc.milliseconds, cold.milliseconds, 0.8);
    if (run === command) {
      const [ours, clean] = ['out', 'clean'].map((out) => join(root, out, 'area0/page4.js'));
      assert.equal(readFileSync(ours, 'utf8'), readFileSync(clean, 'utf8'));
      yield bounded('peak memory, empty cache', ngc.megabytes, cold.megabytes, 'MB', 1.25);
      yield bounded('peak memory, no change, to 250 MB', 250, (await run()).megabytes, 'MB', 1);
      await command(undefined, '--remote', server.url, '--remote-write');
    }
    const unchanged = await median(5, async () => (await expecting(0, run())).milliseconds);
    yield faster(`${way}: restart, no change`, ngc.milliseconds, unchanged, 20);
    const oneEdit = await median(3, async (n) => (await expecting(1, run(n + 1))).milliseconds);
    yield faster(`${way}: restart, one edit`, ngc.milliseconds, oneEdit, 5);
  }

  const fresh = await median(3, async () => {
    const run = runNode([COMMAND, 'build', '-p', '.', '--remote', server.url], projectFolder(app));
    return (await expecting(0, run)).milliseconds;
  });
  server.close();
  yield faster('command: fresh checkout, store 50 ms away', ngc.milliseconds, fresh, 8);
}

/** Edits in a running process, with all diagnostics, against incremental mode with none. */
export async function* runningProcess(shape, components) {
  const app = appOf(shape, components);
  const root = projectFolder(app);
  const peer = incrementalPeer(root);
  const library = openLibrary(root, join(root, '../store'));
  for (const sources of [app, edited(app, 'leafBody', 100)]) {
    peer(sources);
    await library.build(sources);
  }
  // The leaf, and the one component that imports it.
  assert.ok(peer(edited(app, 'leafBody', 101)) <= 2, 'The peer is not incremental.');
  for (const [name, kind, runs, target] of [
    ['template edit', 'template', 5, 2],
    ['method body in a leaf', 'leafBody', 5, 2],
    ['undo', 'leafBody', 5, 15],
    ['method body in a shared component', 'sharedBody', 3, 10],
    ['input of a shared component', 'sharedInput', 3, 0.5],
  ]) {
    const time = (build) => median(runs, (n) => millisecondsOf(() => build(edited(app, kind, n))));
    yield faster(name, await time(peer), await time(library.build), target);
  }
  await library.destroy();
}

/** A large app against a small one, and a long run of edits against a short one. */
export async function* growth(shape) {
  const measure = async (components, edits) => {
    const root = projectFolder({});
    const args = [shape, components, root, join(root, '../store')];
    const cold = await runNode([script('build-once.mjs'), ...args]);
    const warm = await runNode(['--expose-gc', script('keep-building.mjs'), ...args, edits]);
    return { cold: cold.milliseconds, ...JSON.parse(warm.output) };
  };
  const [small, large, long] = [
    await measure(200, 15),
    await measure(2000, 15),
    await measure(200, 200),
  ];
  yield bounded('empty cache, 2,000 components to 200', small.cold, large.cold, 'ms', 12);
  yield bounded(
    'leaf edit, 2,000 components to 200',
    small.milliseconds,
    large.milliseconds,
    'ms',
    2,
  );
  yield bounded('heap after 200 edits to after 20', ...long.heaps, 'MB', 1.15);
}
