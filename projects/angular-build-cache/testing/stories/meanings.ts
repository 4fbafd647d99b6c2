import { file } from './sources';
import type { Story } from './story';

const IDS = { 'new.ts': 'export type Id = string;', 'old.ts': 'export type Id = number;' };
const row = (head: string) => ({ 'row.ts': `${head}\nexport interface Row { id: Id }` });
const USE = { 'use.ts': file('export const row: Row = { id: 1 };', 'Row from ./row') };
const augment = (to: string, members: string) => ({
  'more.ts': `export {};\ndeclare module './${to}' { ${members} }`,
});
const link = (name: string, next: string) =>
  file(`export const ${name} = () => ({ next: ${next}() });`, `${next} from ./${next}`);

/** Edits that keep the text of a signature and change what it means. */
export const meanings: Story[] = [
  {
    name: 'the import that a signature mentions leads elsewhere',
    steps: [
      { write: { ...IDS, ...USE, ...row(`import { Id } from './old';`) } },
      { write: row(`import { Id } from './new';`), reports: 'TS2322' },
    ],
  },
  {
    name: 'a barrel shadows a name that it passed on',
    steps: [
      {
        write: {
          ...IDS,
          ...USE,
          ...row(`import { Id } from './all';`),
          'all.ts': `export * from './old';`,
        },
      },
      {
        write: { 'all.ts': `export * from './old';\nexport type { Id } from './new';` },
        reports: 'TS2322',
      },
    ],
  },
  {
    name: 'an import takes the place of a global in a signature',
    steps: [
      { write: { ...IDS, ...USE, ...row(''), 'env.d.ts': 'type Id = number;' } },
      { write: row(`import type { Id } from './new';`), reports: 'TS2322' },
    ],
  },
  {
    name: 'a barrel in the middle passes a class on as a mere type',
    steps: [
      {
        write: {
          'cart.ts': 'export class Cart {}',
          'inner.ts': `export * from './cart';`,
          'outer.ts': `export * from './inner';`,
          'use.ts': file('new Cart();', 'Cart from ./outer'),
        },
      },
      { write: { 'inner.ts': `export type * from './cart';` }, reports: 'TS1362' },
    ],
  },
  {
    name: 'a new export shows in the keys of a module that an import type names',
    steps: [
      {
        write: {
          'icons.ts': 'export const add = 1;',
          'names.ts': `export type Name = keyof typeof import('./icons');`,
          'use.ts': file(
            'export const sizes: Record<Name, number> = { add: 1 };',
            'Name from ./names',
          ),
        },
      },
      { write: { 'icons.ts': 'export const add = 1, cut = 2;' }, reports: 'TS2741' },
    ],
  },
  {
    name: 'an augmentation through a barrel breaks the file that it augments, and the reverse',
    steps: [
      {
        write: {
          'row.ts': 'interface Base { id: number }\nexport interface Row extends Base {}',
          'all.ts': `export * from './row';`,
          ...augment('all', 'interface Row { id: number }'),
        },
      },
      { write: augment('all', 'interface Row { id: string }'), reports: 'TS2430' },
      { write: augment('row', 'interface Row { id: 1 }') },
      { write: { 'row.ts': 'export interface Row { id: 2 }' }, reports: 'TS2717' },
    ],
  },
  {
    name: 'an inferred type changes at the far end of a chain of files',
    steps: [
      {
        write: {
          'a.ts': link('a', 'b'),
          'b.ts': link('b', 'c'),
          'c.ts': 'export const c = () => new (class { n = 1; })();',
          'use.ts': file('export const n: number = a().next.next.n;', 'a from ./a'),
        },
      },
      { write: { 'c.ts': `export const c = () => new (class { n = ''; })();` }, reports: 'TS2322' },
    ],
  },
  {
    name: 'two types of one shape and name become distinct',
    steps: [
      {
        write: {
          'keys.ts': 'export class Key { private id = 1; }',
          'spare.ts': 'export class Key { private id = 1; }',
          'box.ts': file('export const box = [new Key()];', 'Key from ./keys'),
          'use.ts': file('export const keys: Key[] = box;', 'Key from ./keys', 'box from ./box'),
        },
      },
      {
        write: { 'box.ts': file('export const box = [new Key()];', 'Key from ./spare') },
        reports: 'TS2322',
      },
    ],
  },
];
