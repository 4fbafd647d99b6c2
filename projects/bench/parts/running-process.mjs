// Edits in a running process, with all diagnostics, against Angular's incremental mode with none.
/** @import { Comparison, EditKind, Part, Shape, Sources } from '../types' */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { appOf, edited } from '../apps/shapes.mjs';
import { range } from '../apps/text.mjs';
import { incrementalPeer } from '../incremental-peer.mjs';
import { openLibrary } from '../library.mjs';
import { median, millisecondsOf, projectFolder } from '../measure.mjs';
import { speedRow } from '../report.mjs';

/** @type {Part<Comparison>} */
export async function* runningProcess(shape, components) {
  const app = appOf(shape, components);
  const root = projectFolder(app);
  const peer = incrementalPeer(root);
  const library = openLibrary(root, join(root, '../store'));
  for (const sources of [app, edited(shape, app, 'leafBody', 100)]) {
    peer(sources);
    await library.build(sources);
  }
  // The leaf, and the one file that imports it.
  assert.ok(peer(app) <= 2, 'The peer is not incremental.');
  await library.build(app);

  for (const [name, versions] of Object.entries(editsOf(shape, app))) {
    /** @type {(build: (sources: Sources) => unknown) => Promise<number>} */
    const time = (build) =>
      median(versions.length, (n) => millisecondsOf(() => build(versions[n])));
    yield speedRow(name, await time(peer), await time(library.build));
  }
  await library.destroy();
}

/**
 * Each case goes on from the last, so that no build also pays for taking another edit back.
 * @type {(shape: Shape, app: Sources) => Record<string, Sources[]>}
 */
function editsOf(shape, app) {
  /** @type {(before: Sources[], kind: EditKind, runs: number) => Sources[]} */
  const series = (before, kind, runs) =>
    range(runs).map((n) => edited(shape, before[before.length - 1], kind, n));
  const template = series([app], 'template', 5);
  const leafBody = series(template, 'leafBody', 5);
  const undo = [...template.slice(-1), ...leafBody.slice(0, -1)].toReversed();
  // These can take as long as half a clean build, so they run once.
  const sharedBody = series(undo, 'sharedBody', 1);
  const sharedInput = series(sharedBody, 'sharedInput', 1);
  return {
    'A template': template,
    'A method body in a leaf': leafBody,
    Undo: undo,
    'A method body in a shared component': sharedBody,
    'A new input of a shared component': sharedInput,
  };
}
