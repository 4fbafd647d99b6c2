// A process that edits a leaf again and again. Arguments: shape, components, root, store, edits.
// Prints the median time of an edit, and the heap after 20 edits and at the end. Needs --expose-gc.
import { appOf, edited } from './app.mjs';
import { openLibrary } from './library.mjs';
import { median, millisecondsOf } from './measure.mjs';

const [shape, components, root, dir, edits] = process.argv.slice(2);
const app = appOf(shape, Number(components));
const library = openLibrary(root, dir);
const heaps = [];
const milliseconds = await median(Number(edits), async (n) => {
  const time = await millisecondsOf(() => library.build(edited(app, 'leafBody', n)));
  if (n + 1 === 20 || n + 1 === Number(edits)) {
    globalThis.gc();
    heaps.push(process.memoryUsage().heapUsed / 1e6);
  }
  return time;
});
await library.destroy();
console.log(JSON.stringify({ milliseconds, heaps }));
