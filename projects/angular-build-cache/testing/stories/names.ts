import { reworded, rewordedIn } from './reworded';
import { DECLARATIONS, file } from './sources';
import type { Story } from './story';

const NUMBER = 'export const n: number = it;';
const USE = { 'use.ts': file(NUMBER, 'it from ./source') };
const MISTYPED = { reports: 'TS2322' };
const TYPES = { 'types.ts': 'export type Count = number;\nexport type Label = string;' };

/** What a signature is made of, and the routes by which a name reaches another module. */
export const names: Story[] = [
  reworded(
    'a keyword turns a type into its keys',
    ['export declare const it: … number[];', 'readonly', 'keyof'],
    'export const all: readonly number[] = it;',
    MISTYPED,
  ),
  reworded(
    'a third local name comes to stand for the other of two imports',
    [
      `import type { Count, Label, … as Third } from './types';\nexport declare const it: [Count, Label, Third];`,
      'Count',
      'Label',
    ],
    'export const n: number = it[2];',
    { write: TYPES, ...MISTYPED },
  ),
  reworded(
    'a constant becomes a variable, which no longer folds',
    ['export … it = 1 + 1;', 'const', 'let'],
    "export const text: '2' = `${it}`;",
    MISTYPED,
  ),
  reworded(
    'a variable stops being ambient, and Angular no longer takes its type for its value',
    [`export … let it: '[tip]';`, 'declare', ''],
    '@Directive({ selector: it }) export class Tip {}',
    { reports: 'NG1010' },
  ),
  reworded(
    'an interface loses the export by which a declaration file names it',
    ['interface Row {}\nexport declare function it(): Row;\nexport type { … };', 'Row', ''],
    'export const row = it();',
    { options: DECLARATIONS, reports: 'TS4023' },
  ),
  rewordedIn(
    'a script infers another type for a global',
    'env.ts',
    ['const it = [1…][0];', '', `, ''`],
    {
      write: { 'use.ts': NUMBER },
      ...MISTYPED,
    },
  ),
  rewordedIn(
    'a library reference names an older library',
    'env.d.ts',
    ['/// <reference lib="…" />\nexport {};', 'es2023', 'es2021'],
    {
      write: { 'use.ts': 'export const last = [1].findLast(Boolean);' },
      reports: 'TS2550',
    },
  ),
  rewordedIn(
    'an augmentation mentions an export of its module, which changes',
    'source.ts',
    ['export interface it {}\nexport type Id = …;', 'number', 'string'],
    {
      write: {
        'more.ts': `export {};\ndeclare module './source' { interface it { id: Id } }`,
        'use.ts': file('export const idOf = (row: it): number => row.id;', 'it from ./source'),
      },
      ...MISTYPED,
    },
  ),
  rewordedIn(
    'a module assigns its exports, of which one changes',
    'source.d.ts',
    ['declare namespace all { const it: …; }\nexport = all;', 'number', 'string'],
    {
      write: USE,
      ...MISTYPED,
    },
  ),
  reworded(
    'a variable is hoisted out of a block, and exported',
    ['{ var it: … = null!; }\nexport { it };', 'number', 'string'],
    NUMBER,
    MISTYPED,
  ),
  reworded('an unused import loses its export', ['export const … = 1;', 'it', 'other'], '', {
    reports: 'TS2305',
  }),
  rewordedIn(
    "a project's own tslib loses a helper",
    'helpers.d.ts',
    ['export declare function …(...all: unknown[]): unknown;', '__decorate', '__other'],
    {
      options: { paths: { tslib: ['./helpers.d.ts'] } },
      write: { 'use.ts': 'declare const mark: ClassDecorator;\n@mark export class Marked {}' },
      reports: 'TS2343',
    },
  ),
  rewordedIn(
    'a member of a namespace import changes',
    'source.ts',
    ['export let it: …;', 'number', 'string'],
    {
      write: { 'use.ts': `import * as all from './source';\nexport const n: number = all.it;` },
      ...MISTYPED,
    },
  ),
  rewordedIn(
    'a package changes behind another',
    'node_modules/inner/index.d.ts',
    ['export const it: …;', 'number', 'string'],
    {
      write: {
        'node_modules/outer/index.d.ts': `declare const all: typeof import('inner');\nexport = all;`,
        'use.ts': file(NUMBER, 'it from outer'),
      },
      ...MISTYPED,
    },
  ),
  rewordedIn(
    'a barrel passes on a package, which changes',
    'node_modules/kit/index.d.ts',
    ['export const it: …;', 'number', 'string'],
    {
      write: { ...USE, 'source.ts': `export * from 'kit';` },
      ...MISTYPED,
    },
  ),
  rewordedIn(
    'a barrel passes on JavaScript, which changes',
    'kit.js',
    ['export let it = …;', '1', `''`],
    {
      options: { allowJs: true, outDir: 'out' },
      write: { ...USE, 'source.ts': `export * from './kit';` },
      ...MISTYPED,
    },
  ),
  {
    name: 'an untyped package is removed',
    steps: [
      {
        options: { noImplicitAny: false },
        write: { 'node_modules/old/index.js': '', 'use.ts': file(NUMBER, 'it from old') },
      },
      { remove: ['node_modules/old/index.js'], reports: 'TS2307' },
    ],
  },
  reworded(
    'a barrel at the top passes on mere types of the barrels below',
    [`export … * from './inner';`, '', 'type'],
    'new it();',
    {
      write: { 'inner.ts': `export * from './cart';`, 'cart.ts': 'export class it {}' },
      reports: 'TS1362',
    },
  ),
  rewordedIn(
    'a barrel renames an export, which shows in the keys of its namespace',
    'all.ts',
    [`export { it as … } from './source';`, 'add', 'cut'],
    {
      write: {
        'source.ts': 'export const it = 1;',
        'use.ts': `export const key: keyof typeof import('./all') = 'add';`,
      },
      ...MISTYPED,
    },
  ),
  reworded(
    'a name comes from another ambient module',
    [`export { it } from '…';`, 'count', 'label'],
    NUMBER,
    {
      write: {
        'env.d.ts': `declare module 'count' { const it: number; }\ndeclare module 'label' { const it: string; }`,
      },
      ...MISTYPED,
    },
  ),
];
