import { reworded } from './reworded';
import { DECLARATIONS, file, manifest } from './sources';
import type { Story } from './story';

const use = (from: string, body = '') =>
  file(
    `export const found = find();\nexport function run(): void { ${body} }`,
    `find from ${from}`,
  );
const finder = (from: string) =>
  `import type { Order } from '${from}';\nexport declare function find(): Order;`;
const ORDER = 'export interface Order { total: number }';
const shop = (exports: object) => ({
  'node_modules/shop/package.json': manifest('shop', {
    exports: { '.': './main.d.ts', ...exports },
  }),
});
const grade = (more: string) =>
  `export function grade(n: number${more}): 'pass' | 'fail' { return n ? 'pass' : 'fail'; }`;
const options = (literal: string) => ({ 'options.ts': `export const OPTIONS = ${literal};` });
const redeclared = (name: string, source: [string, string, string], use = 'it'): Story =>
  reworded(name, source, `export const copy = ${use};`, { options: DECLARATIONS });
const ID = 'export type Id = string;\n';

export const declarationFiles: Story[] = [
  {
    name: 'a file that nothing imports comes to offer a shorter name for an inferred type',
    steps: [
      {
        options: DECLARATIONS,
        write: {
          'model/sales/order.ts': ORDER,
          'find.ts': finder('./model/sales/order'),
          'use.ts': use('./find'),
        },
        emits: { 'use.d.ts': '"./model/sales/order"' },
      },
      {
        write: { 'types.ts': `export * from './model/sales/order';` },
        emits: { 'use.d.ts': '"./types"' },
        compiles: ['types.ts', 'use.ts'],
      },
      { write: { 'use.ts': use('./find', 'find();') }, compiles: ['use.ts'] },
      { write: { 'types.ts': 'export {};' }, emits: { 'use.d.ts': '"./model/sales/order"' } },
    ],
  },
  {
    name: "only another module loads the package's entry that names an inferred type",
    steps: [
      {
        options: DECLARATIONS,
        write: {
          'node_modules/shop/package.json': manifest('shop'),
          'node_modules/shop/index.d.ts': `export * from './private/order';`,
          'node_modules/shop/private/order.d.ts': ORDER,
          'node_modules/shop/search.d.ts': finder('./private/order'),
          'other.ts': `import 'shop';`,
          'use.ts': use('shop/search'),
        },
      },
      { write: { 'use.ts': use('shop/search', 'find();') }, emits: { 'use.d.ts': '("shop")' } },
      { write: { 'other.ts': 'export {};' }, emits: { 'use.d.ts': '"shop/private/order"' } },
    ],
  },
  {
    name: 'the exports of a package hide an inferred type, which another entry then offers',
    beforeTypeScript6: true,
    steps: [
      {
        options: DECLARATIONS,
        write: {
          ...shop({ './parts/*': './lib/*.d.ts' }),
          'node_modules/shop/main.d.ts': finder('./lib/order'),
          'node_modules/shop/lib/order.d.ts': ORDER,
          'node_modules/shop/model.d.ts': `export * from './lib/order';`,
          'use.ts': use('shop'),
        },
        emits: { 'use.d.ts': '"shop/parts/order"' },
      },
      { write: shop({ './model': './model.d.ts' }), reports: 'TS2742' },
      { write: { 'other.ts': `import 'shop/model';` }, emits: { 'use.d.ts': '"shop/model"' } },
      { write: { 'use.ts': use('shop', 'find();') }, compiles: ['use.ts'] },
    ],
  },
  {
    name: "another module's import makes a link known, through which a type is then named",
    steps: [
      {
        options: DECLARATIONS,
        links: { 'node_modules/shop': 'libs/shop' },
        write: {
          'libs/shop/index.d.ts': ORDER,
          'app/find.ts': finder('../libs/shop'),
          'app/use.ts': use('./find'),
        },
        emits: { 'app/use.d.ts': '"../libs/shop"' },
      },
      { write: { 'app/other.ts': `import 'shop';` }, emits: { 'app/use.d.ts': '("shop")' } },
      { write: { 'app/use.ts': use('./find', 'find();') }, compiles: ['app/use.ts'] },
    ],
  },
  {
    name: 'an inferred type stays the same, but is spelt in another way',
    steps: [
      {
        options: DECLARATIONS,
        write: {
          ...options(`{ 'x-id': 1, at: ({ row }: { row: 1 }) => 0 }`),
          'use.ts': file('export const copy = OPTIONS;', 'OPTIONS from ./options'),
        },
      },
      {
        write: options(`{ "x-id": 1, at: ({ row }: { row: 1 }) => 0 }`),
        emits: { 'use.d.ts': '"x-id"' },
      },
      {
        write: options(`{ "x-id": 1, at: ({ row: r }: { row: 1 }) => 0 }`),
        emits: { 'use.d.ts': 'row: r' },
      },
      {
        write: options(`{ "x-id": 1, at({ row: r }: { row: 1 }) { return 0; } }`),
        emits: { 'use.d.ts': 'at({' },
      },
    ],
  },
  {
    name: 'a union comes out in another order, which is no reason to compile',
    steps: [
      {
        options: DECLARATIONS,
        write: {
          'early.ts': `export type Mark = 'fail' | 'pass';`,
          'grade.ts': grade(''),
          'use.ts': file('export const marks = [grade(1)];', 'grade from ./grade'),
        },
        emits: { 'use.d.ts': '"fail" | "pass"' },
      },
      { write: { 'grade.ts': grade(', _strict = false') }, compiles: ['grade.ts'] },
      {
        write: { 'early.ts': `export type Mark = 'pass' | 'fail';` },
        emits: { 'use.d.ts': '"pass" | "fail"' },
        compiles: ['early.ts'],
      },
    ],
  },
  {
    name: 'a barrel drops a type that a declaration file names through a namespace import',
    steps: [
      {
        write: {
          'row.ts': 'export interface Row {}\nexport function make(): Row { return {}; }',
          'all.ts': `export { make, type Row } from './row';`,
          'use.ts': `import * as all from './all';\nexport const row = all.make();`,
        },
        options: DECLARATIONS,
        emits: { 'use.d.ts': 'all.Row' },
      },
      { write: { 'all.ts': `export { make } from './row';` } },
    ],
  },
  redeclared('a declaration file repeats the assertion of a property', [
    `${ID}export const it = { id: '' as … };`,
    'Id',
    'string',
  ]),
  redeclared(
    'a declaration file repeats the assertion that a method returns',
    [`${ID}export class it { id() { return '' as …; } }`, 'Id', 'string'],
    'new it().id',
  ),
  redeclared(
    'a declaration file repeats the assertion of a default value',
    [`${ID}export class it { set(id = '' as …): void {} }`, 'Id', 'string'],
    'new it().set',
  ),
  redeclared(
    'a declaration file repeats the last comma of a pattern',
    ['export class it { set({ id… }: { id: 1 }): void {} }', '', ','],
    'new it().set',
  ),
  redeclared('a declaration file repeats a constraint', [
    `${ID}export const it = <T extends …>() => 1;`,
    'Id',
    'string',
  ]),
  redeclared('a declaration file repeats the name of an index', [
    'export const it = {} as { […: string]: 1 };',
    'key',
    'id',
  ]),
  {
    name: 'a declaration file repeats an annotation of typings that it meets in an inferred type',
    steps: [
      {
        write: {
          'row.d.ts': `${ID}export declare const row: { id: Id };`,
          'spread.ts': file('export const spread = { ...row };', 'row from ./row'),
          'use.ts': file('export const copy = spread;', 'spread from ./spread'),
        },
        options: DECLARATIONS,
      },
      { write: { 'row.d.ts': `${ID}export declare const row: { id: string };` } },
    ],
  },
  redeclared('a declaration file repeats an alias only while that is exported', [
    `type Id = string;\nexport const it = { id: '' as Id };\nexport type { … };`,
    '',
    'Id',
  ]),
];
