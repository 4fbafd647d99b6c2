import { file, NOT_ISOLATED } from './sources';
import type { Story } from './story';

const breaks = (name: string, [before, after]: string[], use: string, reports: string): Story => ({
  name,
  steps: [{ write: { 'lib.ts': before, 'use.ts': use } }, { write: { 'lib.ts': after }, reports }],
});
const keepsError = (name: string, write: Record<string, string>, reports: string): Story => ({
  name,
  steps: [
    { write, reports, options: NOT_ISOLATED },
    { write: { 'other.ts': 'export {};' }, reports },
  ],
});
const either = (text: string, ...values: string[]) => values.map((it) => text.replace('…', it));

const NOTES = `export {};\ndeclare module './crew' { interface Sailor { note: string } }`;
const locker = (reader: string, comment = '') => ({
  'locker.ts': file(
    `export class Locker { ${comment}private rum = 1; open(): void { peek(this); } }`,
    'peek from ./peek',
  ),
  'peek.ts': file(
    `export function peek(it: Locker): unknown { return ${reader}; }`,
    'type Locker from ./locker',
  ),
});
const OVERLOADS = `type Each<U> = U extends unknown ? (take: () => U) => void : never;
export type Final<U> = [Each<U>] extends [(take: infer All) => void] ? (All extends () => infer One ? One : never) : never;`;

/** What TypeScript takes from a declaration although its type does not say so, and errors that go to another file. */
export const unspokenFacts: Story[] = [
  breaks(
    'a constant with an annotation is given the result of a call, and no longer narrows as a key',
    either(`declare function keyOf(): …;\nexport const KEY: string = keyOf();`, `'id'`, 'string'),
    file(
      'export const size = (row: Record<string, string | null>) => row[KEY] !== null && row[KEY].length;',
      'KEY from ./lib',
    ),
    'TS2531',
  ),
  breaks(
    'an inferred function that throws has its never written no longer',
    either(
      'const make = () => ()… => { throw 1; };\nexport type Tools = { abort: ReturnType<typeof make> };',
      ': never',
      '',
    ),
    file(
      'export function run(tools: Tools, it?: string): number { if (!it) tools.abort(); return it.length; }',
      'type Tools from ./lib',
    ),
    'TS18048',
  ),
  breaks(
    'an array of anything becomes one that evolves',
    either('const log = …;\nexport { log };', '[] as any[]', '[]'),
    file('export const all = (): unknown => log;', 'log from ./lib'),
    'TS7005',
  ),
  breaks(
    'a default export names another global',
    either('export default …;', 'Math', 'JSON'),
    `import tools from './lib';\nexport const pi = tools.PI;`,
    'TS2339',
  ),
  {
    name: 'an imported namespace that is the default export comes to have a value',
    steps: [
      {
        write: {
          'knots.ts': 'export namespace Knots { export type Bow = 1; }',
          'index.ts': file('export default Knots;', 'Knots from ./knots'),
        },
      },
      {
        write: { 'knots.ts': 'export namespace Knots { export const BOW = 1; }' },
        emits: { 'index.js': 'export default' },
      },
    ],
  },
  {
    name: 'an augmentation comes to merge into another interface, by a barrel and by a new file',
    steps: [
      {
        write: {
          'deck.ts': 'export interface Sailor {}',
          'galley.ts': 'export interface Sailor {}',
          'crew/index.ts': `export * from '../deck';`,
          'notes.ts': NOTES,
          'use.ts': file(
            'export const noteOf = (it: Sailor) => it.note;',
            'type Sailor from ./deck',
          ),
        },
      },
      { write: { 'crew/index.ts': `export * from '../galley';` }, reports: 'TS2339' },
      { write: { 'crew/index.ts': `export * from '../deck';` } },
      { write: { 'crew.ts': 'export {};' }, reports: 'TS2339' },
    ],
  },
  {
    name: 'a barrel drops a module whose augmentation declares what is imported',
    steps: [
      {
        write: {
          'crew.ts': 'export {};',
          'index.ts': `export * from './crew';`,
          'notes.ts': NOTES,
          'use.ts': file(
            'export const noteOf = (it: Sailor) => it.note;',
            'type Sailor from ./index',
          ),
        },
      },
      { write: { 'index.ts': 'export {};' }, reports: 'TS2305' },
    ],
  },
  keepsError(
    "a module's check puts an error into its augmentation",
    { 'crew.ts': 'export interface Sailor { [skill: string]: number }', 'notes.ts': NOTES },
    'TS2411',
  ),
  {
    name: 'a name that is no value is merged with a namespace on its way',
    steps: [
      {
        options: NOT_ISOLATED,
        write: {
          'a.ts': 'const Mast = 1;\nexport type { Mast };',
          'b.ts': file('namespace Mast {}\nexport { Mast };', 'Mast from ./a'),
          'c.ts': file('alert(Mast);', 'Mast from ./b'),
        },
        reports: 'TS1362',
      },
      { write: { 'other.ts': 'export {};' }, reports: 'TS1362' },
      { write: { 'c.ts': file('// @ts-ignore\nalert(Mast);', 'Mast from ./b') } },
    ].map((step) => ({ ...step, uncached: true })),
  },
  {
    name: 'a default changes in a nested pattern, whose type depends on who asks first',
    steps: either('export function rig({ sail: { area = … } } = { sail: {} }) {}', '1', `''`).map(
      (text) => ({
        write: { 'rig.ts': text, 'use.ts': file('rig({ sail: {} });', 'rig from ./rig') },
      }),
    ),
  },
  {
    name: 'a file in a cycle reads a private member by a key that it puts together',
    steps: [
      { options: { noUnusedLocals: true }, write: locker("it[`r${'um'}` as const]") },
      { write: { 'locker.ts': `${locker('')['locker.ts']}// Locked.` } },
      { write: locker('it'), reports: 'TS6133' },
    ],
  },
  {
    name: 'a private member that is expected to be unused comes to be read in a cycle',
    steps: [
      { options: { noUnusedLocals: true }, write: locker('it', '\n// @ts-expect-error\n') },
      { write: locker(`it['rum']`, '\n// @ts-expect-error\n'), reports: 'TS2578' },
    ],
  },
  {
    name: 'the order of a union decides which overload is the last',
    steps: [
      {
        write: {
          'a.ts': 'export function first(): void {}',
          'final.ts': OVERLOADS,
          'use.ts': file(
            `export const it: Final<'port' | 'starboard'> = 'starboard';`,
            'type Final from ./final',
          ),
        },
      },
      {
        write: { 'a.ts': `export function first(): void { alert('starboard'); }` },
        reports: 'TS2322',
      },
    ],
  },
  {
    name: 'a generic function returns itself for ever other types',
    steps: [
      {
        write: {
          'wrap.ts': 'export function wrap<T>(it: T) { return { it, again: () => wrap([it]) }; }',
        },
      },
      { write: { 'other.ts': 'export {};' }, checks: ['other.ts'] },
    ],
  },
];
