// What the generators of apps share.
/** @import { Sources } from '../types' */
/** @type {(count: number) => number[]} */
export const range = (count) => Array.from({ length: count }, (_, index) => index);

/** @type {(names: string[]) => string} */
export const barrel = (names) => names.map((name) => `export * from './${name}';\n`).join('');

/**
 * It throws where the text is not there, as an edit that changes nothing would look very fast.
 * @type {(sources: Sources, path: string, from: string, to: string) => Sources}
 */
export function replaced(sources, path, from, to) {
  if (!sources[path].includes(from)) throw new Error(`${path} lacks ${from}`);
  return { ...sources, [path]: sources[path].replace(from, () => to) };
}
