import { LIGHT } from '../../apps/light-typings';
import { type App, tsconfigOf } from '../app';
import type { Choices } from '../choices';
import { CARRIERS } from './carriers';
import { isType, namesIn, type Offer, take } from './imports';
import { NAME_ORIGINS } from './name-origins';
import { PACKAGE_ORIGINS } from './package-origins';
import type { Knobs, Piece } from './piece';
import { READERS } from './readers';
import { JAVASCRIPT_ORIGINS, VALUE_ORIGINS } from './value-origins';

const LEAVES = [
  { type: 'number', value: '1' },
  { type: 'string', value: `'a'` },
  { type: 'boolean', value: 'true' },
  { type: 'number', value: '2' },
  { type: 'string', value: `'b'` },
  { type: 'number[]', value: '[1]' },
  { type: 'null', value: 'null' },
];

/** Types that flow from an origin, through up to two modules that infer them, to a reader. */
export function flowApp(choices: Choices): App {
  const allowJs = choices.setting('allowJs', [false, true]);
  const origins = {
    ...NAME_ORIGINS,
    ...VALUE_ORIGINS,
    ...PACKAGE_ORIGINS,
    ...(allowJs && JAVASCRIPT_ORIGINS),
  };
  const draft = new Draft(choices);
  for (const flow of ['a', 'b', 'c']) {
    const kind = choices.any(`${flow} origin`, Object.keys(origins));
    let offer = draft.add(`_${flow}0`, origins[kind](knobsOf(`${flow} ${kind}`, choices, 'often')));
    for (let hop = 1; hop <= choices.any(`${flow} length`, [0, 1, 1, 2]); hop++) {
      const id = `_${flow}${hop}`;
      const { lines, input } = take(offer, id, choices);
      const carrier = choices.any(`${id} carrier`, Object.values(CARRIERS));
      offer = draft.add(id, carrier(input, knobsOf(id, choices, 'pick')), lines);
    }
    // A reader's name decides whether the program meets it before or after what it reads.
    const id = `${choices.any(`${flow} reader place`, ['Read', 'read'])}-${flow}`;
    const { lines, input } = take(offer, flow, choices);
    const reader = choices.any(`${flow} reader`, Object.values(READERS));
    draft.write(`${id}.ts`, lines + reader(input, knobsOf(flow, choices, 'pick')));
  }

  const sources = { ...LIGHT.sources, ...draft.sources, 'barrel.ts': draft.barrel() };
  const roots = Object.keys(sources)
    .filter((path) => /\.[jt]s$/.test(path) && !path.startsWith('node_modules/'))
    .sort();
  const files = choices.any('roots reversed', [false, true]) ? roots.reverse() : roots;
  return { sources, links: draft.links, tsconfig: { ...tsconfigOf(choices, { allowJs }), files } };
}

function knobsOf(owner: string, choices: Choices, rate: 'often' | 'pick'): Knobs {
  let [leaves, turns] = [0, 0];
  return {
    leaf: () => choices[rate](`${owner} leaf ${leaves++}`, LEAVES),
    turn: (...options) => choices[rate](`${owner} turn ${turns++}`, options),
  };
}

/** Collects the pieces of an app. */
class Draft {
  readonly sources: Record<string, string> = {};
  readonly links: Record<string, string> = {};
  private readonly offers: Offer[] = [];

  constructor(private readonly choices: Choices) {}

  add(id: string, { main, files, links = {}, read }: Piece, imports = ''): Offer {
    const own = (text: string) => text.replaceAll('#', id);
    if (main !== undefined) this.write(`${id}.ts`, imports + own(main));
    for (const [path, text] of Object.entries(files ?? {})) this.sources[own(path)] = own(text);
    for (const [path, to] of Object.entries(links)) this.links[own(path)] = own(to);
    const offer = { id, read: own(read) };
    this.offers.push(offer);
    return offer;
  }

  /** Adds a module, with or without text that no other can see. */
  write(path: string, text: string): void {
    const noise = this.choices.pick(`${path} noise`, [
      text,
      `// A note.\n\n${text}`,
      `${text}\nexport const extra${path.replace(/\W/g, '')} = 1;`,
    ]);
    this.sources[path] = noise;
  }

  barrel(): string {
    const lines = this.offers.flatMap((offer) =>
      namesIn(offer).map((name) =>
        this.choices.any('barrel names', [false, true])
          ? `export ${isType(name) ? 'type ' : ''}{ ${name} } from './${offer.id}';`
          : `export * from './${offer.id}';`,
      ),
    );
    return [...lines, 'export {};'].join('\n');
  }
}
