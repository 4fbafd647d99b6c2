// The apps by name, and the edits that each of them has.
import * as standalone from './standalone.mjs';
import * as tangled from './tangled.mjs';
import { replaced } from './text.mjs';

export const SHAPES = { tangled, standalone };

/** Text by path, for a number of components that is a multiple of 10. */
export const appOf = (shape, components) => SHAPES[shape].sourcesOf(components);

/** The sources after an edit. Each `n` gives text that no other does. */
export function edited(shape, sources, kind, n) {
  const [path, from, to] = SHAPES[shape].EDITS[kind];
  return replaced(sources, path, from, to(n));
}
