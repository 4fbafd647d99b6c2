// An app against one a tenth of its size, and a long run of edits against its start.
/** @import { Comparison, Part, Shape } from '../types' */
import { join } from 'node:path';
import { projectFolder } from '../measure.mjs';
import { runScript } from '../programs.mjs';
import { sizeRow } from '../report.mjs';

/** @typedef {{ cold: number, milliseconds: number, heaps: [first: number, last: number] }} Figures */

/** Both apps are timed over their first edits, as a process gets faster the longer it runs. */
const [FIRST_EDITS, ALL_EDITS] = [20, 100];

/** @type {(shape: Shape, components: number, edits: number) => Promise<Figures>} */
async function measure(shape, components, edits) {
  const root = projectFolder({});
  const args = [shape, components, root, join(root, '../store')];
  const cold = await runScript('build-once.mjs', args);
  const warm = await runScript('keep-building.mjs', [...args, FIRST_EDITS, edits], ['--expose-gc']);
  return { cold: cold.milliseconds, ...JSON.parse(warm.output) };
}

/**
 * The sizes lie on either side of `components`: 100 and 1,000 for 500.
 * @type {Part<Comparison>}
 */
export async function* growth(shape, components) {
  const size = 10 * Math.ceil(components / 50);
  const small = await measure(shape, size, ALL_EDITS);
  const large = await measure(shape, 10 * size, FIRST_EDITS);
  const sizes = `${size.toLocaleString('en')} and ${(10 * size).toLocaleString('en')} components`;
  yield sizeRow(`Empty cache, ${sizes}`, small.cold, large.cold, 'ms');
  yield sizeRow(`A method body in a leaf, ${sizes}`, small.milliseconds, large.milliseconds, 'ms');
  yield sizeRow(`Heap, after ${FIRST_EDITS} and ${ALL_EDITS} edits`, ...small.heaps, 'MB');
}
