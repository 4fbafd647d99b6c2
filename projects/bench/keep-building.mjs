// A process that edits a leaf again and again. It needs --expose-gc.
// Arguments: shape, components, root, store, the number of first edits, that of all edits.
// Prints the median time of the first edits, and the heap after them and at the end.
import assert from 'node:assert/strict';
import { appOf, edited, shapeNamed } from './apps/shapes.mjs';
import { openLibrary } from './library.mjs';
import { medianOf, millisecondsOf } from './measure.mjs';

const [name, components, root, dir, ...counts] = process.argv.slice(2);
const shape = shapeNamed(name);
const [first, all] = counts.map(Number);
const app = appOf(shape, Number(components));
const library = openLibrary(root, dir);
const times = [];
const heaps = [];
for (let n = 1; n <= all; n++) {
  times.push(await millisecondsOf(() => library.build(edited(shape, app, 'leafBody', n))));
  if (n === first || n === all) {
    assert.ok(globalThis.gc, 'Start Node with --expose-gc.');
    globalThis.gc();
    heaps.push(process.memoryUsage().heapUsed / 1e6);
  }
}
await library.destroy();
console.log(JSON.stringify({ milliseconds: medianOf(times.slice(0, first)), heaps }));
