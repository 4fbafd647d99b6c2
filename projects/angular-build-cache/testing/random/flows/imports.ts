import type { Choices } from '../choices';

/** What a piece offers: an expression over the exports of the module `id`. */
export interface Offer {
  id: string;
  read: string;
}

export const namesIn = ({ id, read }: Offer): string[] => [
  ...new Set(read.match(new RegExp(`\\b(?!GLOBAL)\\w+${id}\\b`, 'g'))),
];

export const isType = (name: string): boolean => name.startsWith('Shape');

/** The expression of an offer as the module `reader` writes it, and the lines that this needs. */
export function take(offer: Offer, reader: string, choices: Choices) {
  const [name] = namesIn(offer);
  if (name === undefined) return { lines: '', input: offer.read };
  const from = `'./${choices.any(`${reader} takes from`, [offer.id, 'barrel'])}'`;
  const [lines, written] = choices.any(`${reader} import`, [
    [`import { ${name} } from ${from};`, name],
    [`import { ${isType(name) ? 'type ' : ''}${name} as taken } from ${from};`, 'taken'],
    [`import * as all from ${from};`, `all.${name}`],
    isType(name)
      ? ['', `import(${from}).${name}`]
      : offer.read.includes(`typeof ${name}`)
        ? [`import type { ${name} } from ${from};`, name]
        : ['declare function settled<T>(it: Promise<T>): T;', `(settled(import(${from})).${name})`],
  ]);
  return { lines: `${lines}\n`, input: offer.read.replaceAll(name, written) };
}
