// The cached `ng` against the plain one, each with a checkout and a cache of its own.
/** @import { Comparison, EditKind, Part, Run, Shape, Sources } from '../types' */
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { AN_ASSET, heavyWorkspace } from '../apps/heavy.mjs';
import { appOf, edited } from '../apps/shapes.mjs';
import { COMMITS } from '../apps/tangled-commits.mjs';
import { workspaceWith } from '../apps/workspace.mjs';
import { startDevServer } from '../dev-server.mjs';
import { filesIn, millisecondsOf, projectFolder, runNode, writeSources } from '../measure.mjs';
import { NG_PAIR } from '../programs.mjs';
import { sizeRow, speedRow } from '../report.mjs';
import { slowServer } from '../slow-server.mjs';

/** About as long as it takes to open the page and turn to the editor. */
const PAUSE_MILLISECONDS = 8000;

/** @type {[name: string, kind: EditKind][]} */
const SERVED_EDITS = [
  ['a template', 'template'],
  ['a method body in a leaf', 'leafBody'],
  ['a method body in a shared component', 'sharedBody'],
  ['a new input of a shared component', 'sharedInput'],
];

const BUILT_COMMITS = [
  'A template',
  'The body of a service method',
  'A new model in the barrel',
  'A new method on a service',
];

/**
 * On the heavy app, whatever the shape.
 * @type {Part<Comparison>}
 */
export async function* ngBuild(_, components) {
  let app = heavyWorkspace(components);
  let roots = NG_PAIR.map(() => projectFolder(app));

  /** @type {(name: string, env?: NodeJS.ProcessEnv) => Promise<{ row: Comparison, runs: Run[] }>} */
  const build = async (name, env) => {
    const runs = [];
    for (const [side, ng] of NG_PAIR.entries()) {
      rmSync(join(roots[side], 'dist'), { recursive: true, force: true });
      runs.push(await runNode([...ng, 'build'], roots[side], { CI: '', ...env }));
    }
    assert.match(runs[1].output, /^angular-build-cache: \d+ compiled/m);
    assert.deepEqual(bundlesIn(roots[1]), bundlesIn(roots[0]));
    return { row: speedRow(name, runs[0].milliseconds, runs[1].milliseconds), runs };
  };

  /** @type {(name: string, next: Sources, env?: NodeJS.ProcessEnv) => Promise<Comparison>} */
  const commit = async (name, next, env) => {
    for (const root of roots) writeSources(root, next, app);
    app = next;
    return (await build(name, env)).row;
  };

  const { row, runs } = await build('Empty caches');
  yield row;
  yield (await build('No change')).row;
  yield (await build('No change, in CI', { CI: 'true' })).row;
  yield commit('An asset', { ...app, [AN_ASSET]: '{}' });
  for (const name of BUILT_COMMITS) yield commit(name, COMMITS[name](app));
  const quick = { ANGULAR_BUILD_CACHE_SIZES: 'quick' };
  yield commit('A template, with quick sizes', edited('tangled', app, 'template', 1), quick);
  yield commit('A method body, with quick sizes', edited('tangled', app, 'leafBody', 1), quick);

  const server = await slowServer(50);
  try {
    const remote = { CI: 'true', ANGULAR_BUILD_CACHE_REMOTE: server.url };
    const writer = { ...remote, ANGULAR_BUILD_CACHE_REMOTE_WRITE: '1' };
    await runNode([...NG_PAIR[1], 'build'], projectFolder(app), writer);
    roots = NG_PAIR.map(() => projectFolder(app));
    yield (await build('A fresh checkout, a store 50 ms away', remote)).row;
  } finally {
    server.close();
  }
  yield sizeRow('Peak memory, empty caches', runs[0].megabytes, runs[1].megabytes, 'MB');
}

/** @type {Part<Comparison>} */
export async function* ngServe(shape, components) {
  const plain = await serve(NG_PAIR[0], shape, components);
  const cached = await serve(NG_PAIR[1], shape, components);
  const names = ['A restart', ...SERVED_EDITS.map(([name]) => `Then ${name}`)];
  yield* names.map((name, index) => speedRow(name, plain[index], cached[index]));
}

/**
 * The time of a second start, and that of each edit after it.
 * @type {(ng: string[], shape: Shape, components: number) => Promise<number[]>}
 */
async function serve(ng, shape, components) {
  let sources = { ...appOf(shape, components), ...workspaceWith() };
  const root = projectFolder(sources);
  let server = startDevServer(ng, root);
  try {
    await server.prints(/Local:/);
    await delay(PAUSE_MILLISECONDS);
    await server.stop();
    const times = [
      await millisecondsOf(() => (server = startDevServer(ng, root)).prints(/Local:/)),
    ];
    for (const [, kind] of SERVED_EDITS) {
      await delay(PAUSE_MILLISECONDS);
      const before = sources;
      sources = edited(shape, before, kind, 1);
      writeSources(root, sources, before);
      times.push(await millisecondsOf(() => server.prints(/generation complete/)));
    }
    return times;
  } finally {
    await server.stop();
  }
}

/** @type {(root: string) => Sources} */
const bundlesIn = (root) => filesIn(join(root, 'dist/app/browser'));
