import { reworded, rewordedIn, type Rewording } from './reworded';
import { file } from './sources';
import type { Story } from './story';

const taking = (value: string) => `export const n: number = ${value};`;

/** `value` stops being a number as the gap in `source` goes from a number to a string. */
const retyped = (name: string, source: string, value = 'it'): Story =>
  reworded(name, [source, '1', `''`], taking(value), { reports: 'TS2322' });

/** The same, by an edit to `base.ts`, from which `source` takes `base`. */
const retypedBehind = (name: string, base: Rewording, source: string, value = 'it'): Story =>
  rewordedIn(name, 'base.ts', base, {
    write: {
      'source.ts': file(source, 'base from ./base'),
      'use.ts': file(taking(value), 'it from ./source'),
    },
    reports: 'TS2322',
  });
const BASE: Rewording = ['export declare const base: …;', 'number', 'string'];

/** Each place where a type is inferred, and each part of such a type. */
export const inferredTypes: Story[] = [
  retypedBehind('an inferred type follows another file', BASE, 'export const it = [base][0];'),
  retypedBehind(
    'an inferred type follows a written one in a cycle',
    [
      `import type { it } from './source';\nexport interface base { n: …; back: it }`,
      'number',
      'string',
    ],
    'export class it { n = (null! as base).n; }',
    'new it().n',
  ),
  reworded(
    'an inferred property keeps its literal type, but stops widening',
    ['export class it { static readonly n = 1 …; }', '', 'as const'],
    'export let page = it.n;\npage = 2;',
    { reports: 'TS2322' },
  ),
  reworded(
    'a member changes in an interface that is local to a function',
    ['export const it = () => { interface Row { … } return {} as Row; };', 'n?: 1', 'n?: 2'],
    'export const n: 1 | undefined = it().n;',
    { reports: 'TS2322' },
  ),
  retypedBehind(
    'an inferred type comes from a shorthand property',
    BASE,
    'export const it = { base };',
    'it.base',
  ),
  retypedBehind(
    'a constructor gives a property the type of an import',
    BASE,
    'export class it { n; constructor() { this.n = base; } }',
    'new it().n',
  ),
  retypedBehind(
    'a local class takes the type of a member from an import',
    BASE,
    'export const it = new (class { n = base; })();',
    'it.n',
  ),
  retypedBehind(
    'an inferred type names a type that changes',
    ['export type base = { n: … };', 'number', 'string'],
    'export const it = {} as base;',
    'it.n',
  ),
  retyped(
    'an initializer narrows what typeof gives',
    'let id: string | number = …;\nexport type it = typeof id;',
    'null! as it',
  ),
  retyped(
    'a mixin is called with a value of another type',
    'declare function holding<T>(n: T): new () => { n: T };\nlet n: string | number = …;\nexport class it extends holding(n) {}',
    'new it().n',
  ),
  rewordedIn(
    'a default export is an expression of another type',
    'source.ts',
    ['export default [… ];', '1', `''`],
    {
      write: { 'use.ts': file(taking('it[0]'), 'default as it from ./source') },
      reports: 'TS2322',
    },
  ),
  retyped(
    'a default gives a parameter another type',
    'export function it(n = …): void {}',
    'null! as Required<Parameters<typeof it>>[0]',
  ),
  retyped('an inferred array has other items', 'export const it = […];', 'it[0]'),
  retyped(
    'an inferred index signature has other values',
    'declare const key: string;\nexport const it = { [key]: … };',
    `it['n']`,
  ),
  reworded(
    'an inferred literal has another value',
    ['export const it = … as const;', '1', '2'],
    'export const n: 1 = it;',
    {
      reports: 'TS2322',
    },
  ),
  reworded(
    'an inferred tuple becomes read-only',
    ['export const it = [1] as … [number];', '', 'readonly'],
    'it[0] = 2;',
    {
      reports: 'TS2540',
    },
  ),
  reworded('an inferred property is renamed', ['export const it = { …: 1 };', 'n', 'm'], 'it.n;', {
    reports: 'TS2339',
  }),
  reworded(
    'an inferred optional property no longer takes undefined',
    ['export const it = {} as { id?: … };', 'string | undefined', 'string'],
    'it.id = undefined;',
    { options: { exactOptionalPropertyTypes: true }, reports: 'TS2412' },
  ),
  reworded(
    'an inferred key turns from a string into a number',
    ['export const it = { ...({} as Record<…, 1>) };', `'1'`, '1'],
    `export const key: keyof typeof it = '1';`,
    { reports: 'TS2322' },
  ),
  reworded(
    'an inferred key turns from a string into a member of an enum',
    [`enum Key { Id = 'id' }\nconst KEY = …;\nexport const it = { [KEY]: 1 };`, `'id'`, 'Key.Id'],
    `export const key: keyof typeof it = 'id';`,
    { reports: 'TS2322' },
  ),
  reworded(
    'an initializer narrows a base class',
    [
      'class A { a = 1; }\nclass B { b = 1; }\nconst Base: typeof A | typeof B = …;\nexport class it extends Base {}',
      'A',
      'B',
    ],
    'new it().a;',
    { reports: 'TS2339' },
  ),
  reworded(
    'an initializer narrows a computed name',
    [`let KEY: 'a' | 'b' = '…';\nexport interface it { [KEY]: 1 }`, 'a', 'b'],
    `export type One = it['a'];`,
    { reports: 'TS2339' },
  ),
  reworded(
    'an assignment declares a property of a function that has no body',
    ['export declare function it(): void;\nit.width = …;', '1', `''`],
    'export const width: number = it.width;',
    { reports: 'TS2322' },
  ),
  reworded(
    'an inferred function narrows its constraint',
    ['export const it = <T extends …>(_: T) => 1;', 'number', '0'],
    'it(1);',
    { reports: 'TS2345' },
  ),
];
