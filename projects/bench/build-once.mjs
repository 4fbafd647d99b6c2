// A process that builds through the API. Arguments: shape, components, root, store, [edit number].
import { appOf, edited, shapeNamed } from './apps/shapes.mjs';
import { openLibrary } from './library.mjs';

const [name, components, root, dir, edit] = process.argv.slice(2);
const shape = shapeNamed(name);
const app = appOf(shape, Number(components));
const library = openLibrary(root, dir);
const { compiled } = await library.build(edit ? edited(shape, app, 'leafBody', Number(edit)) : app);
await library.destroy();
console.log(`${compiled.length} compiled`);
