// The apps by name, and the edits that each of them has.
/** @import { EditKind, Shape, Sources } from '../types' */
import * as standalone from './standalone.mjs';
import * as tangled from './tangled.mjs';
import { replaced } from './text.mjs';

export const SHAPES = { tangled, standalone };

/** @type {(name: string) => Shape} */
export function shapeNamed(name) {
  if (name === 'tangled' || name === 'standalone') return name;
  throw new Error(`There is no shape "${name}". There are: ${Object.keys(SHAPES).join(', ')}.`);
}

/**
 * Text by path, for a number of components that is a multiple of 10.
 * @type {(shape: Shape, components: number) => Sources}
 */
export const appOf = (shape, components) => SHAPES[shape].sourcesOf(components);

/**
 * The sources after an edit. Each `n` gives text that no other does.
 * @type {(shape: Shape, sources: Sources, kind: EditKind, n: number) => Sources}
 */
export function edited(shape, sources, kind, n) {
  const [path, from, to] = SHAPES[shape].EDITS[kind];
  return replaced(sources, path, from, to(n));
}
