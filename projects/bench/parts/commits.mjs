// One commit after another on the tangled app, each in a new process of the command, as in CI.
/** @import { Commit, Part } from '../types' */
import assert from 'node:assert/strict';
import { appOf } from '../apps/shapes.mjs';
import { COMMITS } from '../apps/tangled-commits.mjs';
import { projectFolder, writeSources } from '../measure.mjs';
import { runCommand, runNgc } from '../programs.mjs';

/** @type {Part<Commit>} */
export async function* commits(shape, components) {
  let sources = appOf(shape, components);
  const root = projectFolder(sources);
  const ngc = await runNgc(root);
  yield { name: '`ngc`', run: ngc, ngc };

  /** @type {(name: string) => Promise<Required<Commit>>} */
  const build = async (name) => {
    const run = await runCommand(root, '--json');
    const { compiled, checked } = JSON.parse(run.output);
    return { name, run, ngc, compiled: compiled.length, checked: checked.length };
  };
  yield await build('Empty cache');

  // So short a run is the one that noise moves most, and it can be repeated as it is.
  const unchanged = [];
  for (let turn = 0; turn < 3; turn++) unchanged.push(await build('No change'));
  for (const { compiled, checked } of unchanged) assert.equal(compiled + checked, 0);
  yield unchanged.toSorted((a, b) => a.run.milliseconds - b.run.milliseconds)[1];

  for (const [name, commit] of Object.entries(COMMITS)) {
    const next = commit(sources);
    writeSources(root, next, sources);
    sources = next;
    yield await build(name);
  }

  // It must compile nothing, or it would vouch for records other than those that the commits left.
  const { output } = await runCommand(root, '--verify');
  assert.match(output, /^0 compiled, \d+ reused, 0 checked.*equal to a clean build/);
}
