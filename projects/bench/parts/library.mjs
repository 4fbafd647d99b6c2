// A library that ng-packagr builds, under the cached `ng` and the plain one. Each has caches of its own.
/** @import { Comparison, Sources } from '../types' */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { componentAt, ENTRY_POINTS, kitWorkspace } from '../apps/kit.mjs';
import { filesIn, projectFolder, runNode, writeSources } from '../measure.mjs';
import { NG_PAIR } from '../programs.mjs';
import { speedRow } from '../report.mjs';

const LEAF = componentAt(ENTRY_POINTS - 1, 0);

/** @type {[name: string, path: string, from: string, to: string][]} */
const EDITS = [
  ['A template', `${LEAF}.html`, 'Nothing', 'None'],
  ['A style', `${LEAF}.scss`, 'margin', 'padding'],
  ['A method body', `${LEAF}.ts`, 'id + 0', 'id + 1'],
  [
    'A new input in the entry point that all use',
    `${componentAt(0, 0)}.ts`,
    'readonly label',
    'readonly hint = input(0);\n  readonly label',
  ],
];

/** @type {(components: number) => AsyncGenerator<Comparison>} */
export async function* library(components) {
  /** @type {Sources} */
  const kit = kitWorkspace(components);
  const roots = NG_PAIR.map(() => projectFolder(kit));

  /** @type {(name: string, env?: NodeJS.ProcessEnv) => Promise<Comparison>} */
  const build = async (name, env) => {
    const runs = [];
    for (const [side, ng] of NG_PAIR.entries())
      runs.push(await runNode([...ng, 'build'], roots[side], { CI: '', ...env }, 'ignore'));
    assert.match(runs[1].output, /^angular-build-cache: \d+ compiled/m);
    assert.doesNotMatch(runs[1].output, /not cached/);
    assert.deepEqual(filesIn(join(roots[1], 'dist')), filesIn(join(roots[0], 'dist')));
    return speedRow(name, runs[0].milliseconds, runs[1].milliseconds);
  };

  yield build('Empty caches');
  yield build('No change');
  yield build('No change, in CI', { CI: 'true' });
  for (const [name, path, from, to] of EDITS) {
    assert.ok(kit[path].includes(from));
    for (const root of roots) writeSources(root, { [path]: kit[path].replace(from, to) });
    yield build(name);
  }
}
