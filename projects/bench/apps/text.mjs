// What the generators of apps share.
export const range = (count) => Array.from({ length: count }, (_, index) => index);

export const barrel = (names) => names.map((name) => `export * from './${name}';\n`).join('');

/** It throws where the text is not there, as an edit that changes nothing would look very fast. */
export function replaced(sources, path, from, to) {
  if (!sources[path].includes(from)) throw new Error(`${path} lacks ${from}`);
  return { ...sources, [path]: sources[path].replace(from, () => to) };
}
