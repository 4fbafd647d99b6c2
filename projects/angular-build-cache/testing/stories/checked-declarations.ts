import { reworded } from './reworded';
import { DECLARATIONS, file } from './sources';
import type { Story } from './story';

const cart = (members: string) => ({ 'cart.ts': `export class Cart { ${members} }` });
const CART_USERS = {
  'shop.ts': file('export function open(): void { new Cart().total(); }', 'Cart from ./cart'),
  'main.ts': file('open();', 'open from ./shop'),
};
const models = (price: string, more = '') => ({
  'models.ts': `export interface Price { ${price} }\nexport type Line = { price: Price };\nexport interface Buyer { name: string }\n${more}`,
});
const taking = (name: string, from = './barrel') =>
  file(`export function take(it: ${name}): void {}`, `${name} from ${from}`);
const MODEL_USERS = {
  'other.ts': 'export const other = 1;',
  'barrel.ts': `export * from './models';\nexport * from './other';`,
  'line.ts': taking('Line'),
  'buyer.ts': taking('Buyer'),
};
const rate = (body: string) => ({ 'rate.ts': `export function rate() { return ${body}; }` });
const NO_UNUSED = { noUnusedLocals: true };

/** A module is checked again only if a declaration that it can see has changed. */
export const checkedDeclarations: Story[] = [
  {
    name: 'comments, layout and bodies change, which no other module is checked for',
    steps: [
      {
        write: { ...cart('count = 0; total() { return 1; }'), ...CART_USERS },
        checks: ['cart.ts', 'shop.ts', 'main.ts'],
      },
      {
        write: cart('\n/** How many. */\ncount = 0;\n\ntotal() { return 1; }'),
        checks: ['cart.ts'],
      },
      { write: cart('count = 1 + 1; total() { return this.count * 2; }'), checks: ['cart.ts'] },
      { checks: [] },
    ],
  },
  {
    name: 'a formatter wraps a union, and then the union becomes an intersection',
    steps: [
      {
        write: {
          'id.ts': 'export type Id = string | number;',
          'use.ts': file('export const id: Id = 1;', 'type Id from ./id'),
        },
      },
      { write: { 'id.ts': 'export type Id =\n  | string\n  | number;' }, checks: ['id.ts'] },
      { write: { 'id.ts': 'export type Id =\n  & string\n  & number;' }, reports: 'TS2322' },
    ],
  },
  {
    name: 'a private member is added, and then one that is used becomes private',
    steps: [
      { write: { ...cart('total(): void {}'), ...CART_USERS } },
      {
        write: cart('private open = true; total(): void {}'),
        checks: ['cart.ts'],
      },
      {
        write: cart('private total(): void {}'),
        reports: 'TS2341',
        checkedBecause: { 'shop.ts': 'Cart.total' },
        checks: ['cart.ts', 'shop.ts'],
      },
    ],
  },
  {
    name: 'a change stops at the first inferred type that comes out the same',
    steps: [
      {
        write: {
          ...rate('1'),
          'label.ts': file('export const label = () => rate().toString();', 'rate from ./rate'),
          'use.ts': file('export const text: string = label();', 'label from ./label'),
        },
      },
      {
        write: rate(`'1'`),
        checks: ['rate.ts', 'label.ts'],
        checkedBecause: { 'label.ts': 'rate' },
      },
    ],
  },
  {
    name: 'one declaration behind a barrel changes, which another one mentions',
    steps: [
      { write: { ...models('net: number'), ...MODEL_USERS } },
      {
        write: models('net: number; (): void'),
        checks: ['models.ts', 'line.ts'],
        checkedBecause: { 'line.ts': 'Price' },
      },
    ],
  },
  {
    name: 'a new export is seen by a namespace import and by a barrel, where it then clashes',
    steps: [
      {
        write: {
          ...models(''),
          ...MODEL_USERS,
          'count.ts': `import * as all from './barrel';\nexport const count = Object.keys(all).length;`,
        },
      },
      {
        write: models('', 'export const VAT = 1;'),
        checks: ['models.ts', 'count.ts'],
      },
      { write: models('', 'export const other = 2;'), reports: 'TS2308' },
    ],
  },
  {
    name: 'a global declaration brings in what it mentions, and not all that its file imports',
    steps: [
      {
        write: {
          ...models('net: number'),
          ...rate('1'),
          'env.ts': file(
            'rate();\ndeclare global { const TOP: Price; }',
            'Price from ./models',
            'rate from ./rate',
          ),
          'use.ts': 'export const net: number = TOP.net;',
        },
      },
      { write: rate(`'1'`), checks: ['rate.ts', 'env.ts'] },
      {
        write: models('net: number', 'export interface Buyer { age: number }'),
        checks: ['models.ts'],
      },
      { write: models('net: string'), reports: 'TS2322' },
    ],
  },
  {
    name: 'an augmentation brings in what it mentions, and not all that its file imports',
    steps: [
      {
        write: {
          ...models('net: number'),
          ...rate('1'),
          ...cart(''),
          'more.ts': file(
            `rate();\ndeclare module './cart' { interface Cart { sum: Price } }`,
            'Price from ./models',
            'rate from ./rate',
          ),
          'use.ts': file('export const net: number = new Cart().sum.net;', 'Cart from ./cart'),
        },
      },
      { write: rate(`'1'`), checks: ['rate.ts', 'more.ts'] },
      { write: models('net: string'), reports: 'TS2322' },
    ],
  },
  reworded(
    'a body changes beside a generic method whose result is inferred',
    [
      'export class it<T> { state!: T; pick<K extends keyof T>(key: K) { return this.state[key]; } log(): void { alert(…); } }',
      '1',
      '2',
    ],
    'new it();',
    { checks: ['source.ts'] },
  ),
  reworded(
    'a body changes beside a callback with a typed parameter, with declaration files',
    ['export class it { onChange = (value: string) => {}; log(): void { alert(…); } }', '1', '2'],
    'new it();',
    { options: DECLARATIONS, checks: ['source.ts'] },
  ),
  reworded(
    'a comment changes beside a method that returns a local interface',
    ['export class it { load() { /* … */ interface Row {} return [] as Row[]; } }', 'Old', 'New'],
    'new it().load();',
    { checks: ['source.ts'] },
  ),
  {
    name: 'a comment changes while a class reads a private member of another instance',
    steps: [
      {
        write: {
          'row.ts': 'export class Row { private id = 1; idOf(other: Row) { return other.id; } }',
          'keys.ts': `export const KEY = 'id';`,
          'main.ts': 'export {};',
        },
        options: NO_UNUSED,
      },
      { write: { 'main.ts': 'export {}; // Empty.' }, checks: ['main.ts'] },
    ],
  },
];
