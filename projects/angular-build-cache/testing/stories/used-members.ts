import ts from 'typescript';
import { DECLARATIONS, declared, file, manifest, ngModule } from './sources';
import type { Step, Story } from './story';

const ship = (members = '') => ({
  'ship.ts': `export interface Ship { name: string; ${members} }`,
});
const user = (body: string) => file(body, 'type Ship from ./ship');
const port = (members = '') => ({
  'port.ts': file(`@Injectable() export class Port { dock(): void {} ${members} }`),
});
const calls = (name: string, call: string) =>
  file(
    `export class ${name} { port = inject(Port); run(): void { this.port.${call}; } }`,
    'Port from ./port',
  );

/** `lib.ts` changes so that `use.ts`, which imports all that it exports, gets an error. */
function breaks(
  name: string,
  [before, after]: string[],
  use: string,
  reports = 'TS2322',
  more: Step = {},
): Story {
  const names = [...before.matchAll(/export (?:declare |abstract )?\w+ (\w+)/g)].map(
    ([, it]) => it,
  );
  return {
    name,
    steps: [
      {
        ...more,
        write: {
          'lib.ts': before,
          'use.ts': file(use, `${[...new Set(names)].join()} from ./lib`),
          ...more.write,
        },
      },
      { write: { 'lib.ts': after }, reports },
    ],
  };
}
const gains = (text: string, before: string, after: string) =>
  [before, after].map((it) => text.replace('…', it));

const chart = (typings: string) => ({
  'node_modules/chart/package.json': manifest('chart', { types: 'index.d.ts' }),
  'node_modules/chart/index.d.ts': typings,
});
const HEAVY =
  'type Heavy<T extends { tons: number }> = T[];\nexport const count = (all: Heavy<Ship>) => all.length;';
const HULL = gains(
  `interface Ship { tons: … } type Maker<T> = new () => { load: T };\nexport declare const Hull: Maker<Ship['tons']>;`,
  'number',
  'string',
);
const PLOT = 'export declare function plot(points: number[]): void;';
const PLOTS = { 'use.ts': file('plot([1]);', 'plot from chart') };

const service = (name: string, members: string) => ({
  [`${name.toLowerCase()}.ts`]: file(`@Injectable() export class ${name} { ${members} }`),
});
const injects = (name: string, type: string) =>
  declared(name, '', `constructor(private it: ${type}) {}`, `${type} from ./${type.toLowerCase()}`);

const merged = (ofClass: string, ofInterface: string) => ({
  'ship.ts': `export class Ship { name = ''; ${ofClass} } export interface Ship { ${ofInterface} }`,
});

const observed: Story[] = [
  {
    name: 'a service gains members and changes one, which only the caller of that one notices',
    steps: [
      {
        write: {
          ...port('tow(): void {}'),
          'tug.ts': calls('Tug', 'tow()'),
          'ferry.ts': calls('Ferry', 'dock()'),
        },
      },
      { write: port('tow(): void {} private depth = 1; sail(): void {}'), checks: ['port.ts'] },
      {
        write: port('tow(to: string): void {}'),
        reports: 'TS2554',
        checks: ['port.ts', 'tug.ts'],
        checkedBecause: { 'tug.ts': '`Port.tow` in `port.ts` changed' },
      },
    ],
  },
  {
    name: 'a model gains a field, which a module notices that builds one, and none that passes one on',
    steps: [
      {
        write: {
          ...ship(),
          'yard.ts': user(`export const build = (): Ship => ({ name: '' });`),
          'list.ts': user(
            'export const names = (all: Ship[]): string[] => all.map((it) => it.name);',
          ),
        },
      },
      {
        write: ship('tons: number'),
        reports: 'TS2741',
        checks: ['ship.ts', 'yard.ts'],
        checkedBecause: { 'yard.ts': '`Ship.tons`' },
      },
    ],
  },
  {
    name: 'a class merges with an interface, and a member of either reaches only its readers',
    steps: [
      {
        write: {
          ...merged('', 'tons: number'),
          'name.ts': user('export const nameOf = (it: Ship): string => it.name;'),
          'tons.ts': user('export const tonsOf = (it: Ship): number => it.tons;'),
        },
      },
      { write: merged('sail(): void {}', 'tons: number; flag: 1'), checks: ['ship.ts'] },
      {
        write: merged('sail(): void {}', 'tons: string; flag: 1'),
        reports: 'TS2322',
        checks: ['ship.ts', 'tons.ts'],
        checkedBecause: { 'tons.ts': '`Ship.tons`' },
      },
    ],
  },
  breaks(
    'an overload moves to a later part of its interface, and so is tried first',
    [
      'load(it: number): 2 } export interface Ship {',
      '} export interface Ship { load(it: number): 2;',
    ].map((it) => `export interface Ship { load(it: unknown): 1; ${it} name: 1 }`),
    'export const load = (it: Ship): 1 => it.load(0);',
  ),
  {
    name: 'a union changes behind a member, and reaches only those that use the member',
    steps: [
      {
        write: {
          'flag.ts': `export type Flag = 'fi' | 'se';`,
          'ship.ts': file(
            'export interface Ship { name: string; flag: Flag }',
            'type Flag from ./flag',
          ),
          'name.ts': user('export const nameOf = (it: Ship): string => it.name;'),
          'home.ts': user(`export const isHome = (it: Ship): boolean => it.flag === 'se';`),
        },
      },
      {
        write: { 'flag.ts': `export type Flag = 'fi' | 'no';` },
        reports: 'TS2367',
        checks: ['flag.ts', 'ship.ts', 'home.ts'],
        checkedBecause: {
          'home.ts': '`Flag` in `flag.ts` changed, which it sees through `Ship.flag`',
        },
      },
    ],
  },
  {
    name: 'the second of two modules that compare the same types outlives the first',
    steps: [
      {
        write: {
          'lib.ts': 'export interface Ship { name: string } export interface Boat { name: string }',
          ...Object.fromEntries(
            ['a.ts', 'b.ts'].map((it) => [
              it,
              file('export const up = (it: Boat): Ship => it;', 'Ship, Boat from ./lib'),
            ]),
          ),
        },
      },
      {
        write: {
          'lib.ts':
            'export interface Ship { name: string; tons: 1 } export interface Boat { name: string }',
        },
        remove: ['a.ts'],
        reports: 'TS2741',
      },
    ],
  },
  breaks(
    'a base changes a member that a module reads of the subclass',
    gains('class Hull { tons!: … } export class Ship extends Hull {}', 'number', 'string'),
    'export const tons: number = new Ship().tons;',
  ),
  breaks(
    'a subclass comes to override a member',
    gains(
      'class Hull { tons!: number } export class Ship extends Hull { name = 1; … }',
      '',
      'declare tons: 1;',
    ),
    'new Ship().tons = 2;',
  ),
  breaks(
    'a constructor gains a parameter',
    gains('export class Ship { constructor(…) {} }', '', 'tons: number'),
    'new Ship();',
    'TS2554',
  ),
  breaks(
    'the default of a parameter property takes another type',
    gains('export class Ship { constructor(public tons = …) {} }', '1', `''`),
    'export const tons = (it: Ship): number => it.tons;',
  ),
  breaks(
    'the member that told two types apart becomes optional',
    gains(
      'export interface Ship { name: 1 } export interface Pier { name: 1; berth…: 1 }',
      '',
      '?',
    ),
    'export const it: Ship extends Pier ? 1 : 2 = 2;',
  ),
  {
    name: 'an NgModule lists components whose services differ by a private member, and one gains a method',
    steps: [
      {
        write: {
          ...service('Ships', 'private url = 1; load(): void {}'),
          ...service('Piers', 'private url = 1; load(): void {}'),
          'fleet.ts': injects('Fleet', 'Ships'),
          'quay.ts': injects('Quay', 'Piers'),
          'app.ts': ngModule(
            'App',
            'declarations: [Fleet, Quay]',
            'Fleet from ./fleet',
            'Quay from ./quay',
          ),
        },
      },
      {
        write: service('Ships', 'private url = 1; load(): void {} save(): void {}'),
        checks: ['ships.ts'],
      },
      {
        write: service('Ships', 'url = 1; load(): void {} save(): void {}'),
        checks: ['ships.ts', 'app.ts'],
        checkedBecause: { 'app.ts': '`Ships.url`' },
      },
    ],
  },
  breaks(
    'the private member that told two classes apart becomes public',
    ['private', ''].map(
      (it) => `export class Ship { ${it} id = 1 } export class Pier { ${it} id = 1 }`,
    ),
    'export const it: Ship extends Pier ? 1 : 2 = 2;',
  ),
  breaks(
    'a generic class that added nothing to its base gains a member',
    gains(
      'export interface Hold<T> { load: T } export interface Tank<T> extends Hold<T> { … }',
      '',
      'valve?: 1',
    ),
    'export const it: Tank<1> | 0 extends Hold<1> | 0 ? (Hold<1> & { valve: 2 } extends Tank<1> ? 1 : 2) : 0 = 1;',
  ),
  breaks(
    'an inferred type names an alias, and the members behind that change',
    gains(
      `export interface Ship { tons: … } type Pair<T> = { first: T }; export type Loads = Pair<Ship['tons']>;`,
      'number',
      'string',
    ),
    `import { loads } from './loads';\nexport const it: number = loads[0].first;`,
    'TS2322',
    {
      write: {
        'loads.ts': file(
          'declare function read(): Loads;\nexport const loads = [read()];',
          'type Loads from ./lib',
        ),
      },
    },
  ),
  breaks(
    'the keys of a model are in a type that another file infers',
    gains(
      `interface Ship { name: 1; tons: 1; … } export const order = { by: 'name' as keyof Ship };`,
      '',
      'flag: 1',
    ),
    `export const it: 'name' | 'tons' = order.by;`,
  ),
  breaks(
    'an alias in an inferred type rests on a value that cannot be written down',
    gains('export interface Ship { tons: … }', 'number', 'string'),
    `import { last } from './last';\nexport const it: number = last[0].first;`,
    'TS2322',
    {
      write: {
        'log.ts': file(
          `declare const ship: Ship; const log = { tons: ship.tons, set at(it: 1) {} };\ntype Pair<T> = { first: T }; export type Tons = Pair<(typeof log)['tons']>;`,
          'type Ship from ./lib',
        ),
        'last.ts': file(
          'declare function read(): Tons;\nexport const last = [read()];',
          'type Tons from ./log',
        ),
      },
    },
  ),
  breaks(
    'a type is inferred in another file from a member with a private name',
    gains('export class Ship { #tons = …; tons() { return this.#tons; } }', '1', `''`),
    `import { tons } from './tons';\nexport const it: number = tons;`,
    'TS2322',
    { write: { 'tons.ts': file('export const tons = new Ship().tons();', 'Ship from ./lib') } },
  ),
  breaks(
    'a class extends a constant whose type is that of a member',
    HULL,
    `import { Barge } from './barge';\nexport const it: number = new Barge().load;`,
    'TS2322',
    { write: { 'barge.ts': file('export class Barge extends Hull {}', 'Hull from ./lib') } },
  ),
  breaks(
    'a class in a namespace has a base that is typed by a member',
    HULL,
    `import { fleet } from './fleet';\nexport const it: number = new fleet.Barge().load;`,
    'TS2322',
    {
      write: {
        'fleet.ts': file(
          'export namespace fleet { export class Barge extends Hull {} }',
          'Hull from ./lib',
        ),
      },
    },
  ),
  {
    name: 'an assertion narrows the imported base of a class',
    steps: ['Hull', 'Raft'].map((base, index) => ({
      write: {
        'lib.ts': `export class Hull { load = 1 } export class Raft { load = '' }
export declare const Base: typeof Hull | typeof Raft;
export declare function is<T>(it: unknown, like: T): asserts it is T;`,
        'barge.ts': file(
          `is(Base, ${base});\nexport class Barge extends Base {}`,
          'Base, Hull, is, Raft from ./lib',
        ),
        'use.ts': file('export const it: number = new Barge().load;', 'Barge from ./barge'),
      },
      reports: index > 0 ? 'TS2322' : undefined,
    })),
  },
  breaks(
    'the member of an enum is computed from a field, and serves as a key',
    gains('export interface Ship { deck: … }', '0', '1'),
    `import { Slot } from './slot';\nexport const top = (all: (string | null)[]): string => (all[Slot.Top] ? all[0] : '');`,
    'TS2322',
    {
      write: {
        'slot.ts': file(
          'declare const ship: Ship;\nexport enum Slot { Top = ship.deck }',
          'type Ship from ./lib',
        ),
      },
    },
  ),
  breaks(
    'JavaScript passes a static member on as its default export',
    gains('export class Ship { static tons: … }', 'number', 'string'),
    `import tons from './tons';\nexport const it: number = tons;`,
    'TS2322',
    {
      options: { allowJs: true, outDir: 'out' },
      write: { 'tons.js': file('export default Ship.tons;', 'Ship from ./lib') },
    },
  ),
  breaks(
    'an augmentation gives a class the namespace through which a static member is imported',
    gains('export class Ship { static tons: … }', 'number', 'string'),
    'import tons = Ship.tons;\nexport const it: number = tons;',
    'TS2322',
    {
      write: {
        'more.ts': `export {};\ndeclare module './lib' { namespace Ship { type Id = 1; } }`,
      },
    },
  ),
  breaks(
    'a static member is imported through the namespace of its class',
    gains(
      'export class Ship { static tons: … } export namespace Ship { type Id = 1; }',
      'number',
      'string',
    ),
    'import tons = Ship.tons;\nexport const it: number = tons;',
  ),
  {
    name: 'a check that TypeScript puts off is begun by an inference',
    steps: [
      { write: { ...ship('tons: number'), 'use.ts': user(HEAVY) } },
      { write: { 'use.ts': user(`${HEAVY} // Edited.`) } },
      { write: ship('tons: string'), reports: 'TS2344' },
    ],
  },
  {
    name: 'an inferred member follows the body of a method in another file',
    steps: [
      {
        write: {
          ...port('depth() { return 1; }'),
          'tug.ts': file(
            'export class Tug { draught(port: Port) { return port.depth(); } }',
            'Port from ./port',
          ),
          'use.ts': file(
            'export const it = (tug: Tug): number => tug.draught(null!);',
            'Tug from ./tug',
          ),
        },
      },
      { write: port('depth() { return 2; }'), checks: ['port.ts'] },
      { write: port(`depth() { return ''; }`), reports: 'TS2322' },
    ],
  },
  {
    name: 'a declaration file follows the order of the members that it spreads',
    steps: [
      {
        options: DECLARATIONS,
        write: {
          ...ship('a: 1; b: 1'),
          'use.ts': user('export const copy = (it: Ship) => ({ ...it });'),
        },
      },
      { write: ship('b: 1; a: 1'), compiles: ['ship.ts', 'use.ts'] },
    ],
  },
  {
    name: 'the typings of a package gain a comment and an export, and then change what is used',
    steps: [
      { write: { ...chart(PLOT), ...PLOTS } },
      { write: chart(`// Draws.\n${PLOT}\nexport type Axis = 'x';`), checks: [] },
      { write: chart(PLOT.replace('number', 'string')), reports: 'TS2322' },
    ],
  },
  {
    name: 'an ES module reads another export of a CommonJS package through its default',
    steps: gains(
      'export default function plot(): void;\nexport declare const dpi: …;',
      'number',
      'string',
    ).map((typings, index) => ({
      options: { module: 'nodenext' },
      write: {
        ...chart(typings),
        'package.json': '{ "type": "module" }',
        'use.ts': `import chart from 'chart';\nexport const dpi: number = chart.dpi;`,
      },
      reports: index > 0 ? 'TS2322' : undefined,
    })),
  },
  breaks(
    'a namespace passes a class on, whose import comes to be of a mere type',
    gains(
      `import … { Ship } from './ship';\nexport declare namespace fleet { export { Ship }; }`,
      '',
      'type',
    ),
    'new fleet.Ship();',
    'TS2339',
    { write: { 'ship.ts': 'export class Ship {}' } },
  ),
  {
    name: 'an augmentation that is nested in an ambient module mentions an export of its module',
    steps: [
      {
        write: {
          ...chart('export interface Plot {}\nexport type Dpi = number;'),
          'plugin.d.ts': `declare module 'plugin' { module 'chart' { interface Plot { dpi: Dpi } } }`,
          'use.ts': file(
            'export const dpiOf = (it: Plot): number => it.dpi;',
            'type Plot from chart',
          ),
        },
      },
      { write: chart('export interface Plot {}\nexport type Dpi = string;'), reports: 'TS2322' },
    ],
  },
  {
    name: 'typings that are taken whole gain a comment, and then change',
    steps: [
      { write: { ...chart(`${PLOT} export as namespace Chart;`), ...PLOTS } },
      { write: chart(`// Draws.\n${PLOT} export as namespace Chart;`), checks: [] },
      {
        write: chart(`${PLOT.replace('number', 'string')} export as namespace Chart;`),
        reports: 'TS2322',
      },
    ],
  },
];

/** As in a browser, where the text of TypeScript is not to be had, and so no hook. */
const withoutHooks = ({ name, steps }: Story): Story => ({
  name: `no hook fits, and ${name.replace(/^\w+ /, 'some ')}`,
  steps: steps.map((it) => ({ ...it, checks: undefined, checkedBecause: undefined })),
  sabotage() {
    const { getExecutingFilePath } = ts.sys;
    ts.sys.getExecutingFilePath = () => `${getExecutingFilePath()}.absent`;
    return () => (ts.sys.getExecutingFilePath = getExecutingFilePath);
  },
});

/** A module depends on the members that its check asked for, and on what the checker learns without asking. */
export const usedMembers: Story[] = [
  ...observed,
  ...observed.filter(({ name }) => /^an inferred|^a union/.test(name)).map(withoutHooks),
];
