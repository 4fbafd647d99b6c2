import type { Story } from './story';
import { file, NOT_ISOLATED } from './sources';

const wantsNumber = file('export const n: number = new Box().get();', 'Box from ./box');
const box = (members: string) => ({ 'box.ts': `export class Box { ${members} }` });

export const typescript: Story[] = [
  {
    name: 'a const enum behind a barrel changes',
    steps: [
      {
        options: NOT_ISOLATED,
        write: {
          'mode.ts': 'export const enum Mode { On = 1, Off = 0 }',
          'index.ts': `export * from './mode';`,
          'use.ts': file('export const on: number = Mode.On;', 'Mode from ./index'),
        },
      },
      {
        write: { 'mode.ts': 'export const enum Mode { On = 2, Off = 0 }' },
        compiles: ['mode.ts', 'use.ts'],
        because: { 'use.ts': 'in `mode.ts`' },
      },
      { write: { 'mode.ts': 'export const enum Mode { On = 2, Off = 9 }' }, compiles: ['mode.ts'] },
      {
        write: { 'mode.ts': 'export enum Mode { On = 2, Off = 9 }' },
        compiles: ['mode.ts', 'use.ts'],
      },
    ],
  },
  {
    name: 'an enum is folded from an imported constant, even in isolated modules',
    steps: [
      {
        write: {
          'base.ts': 'export const BASE = 1;',
          'code.ts': file('export enum Code { First = BASE + 1 }', 'BASE from ./base'),
        },
      },
      { write: { 'base.ts': 'export const BASE = 5;' }, compiles: ['base.ts', 'code.ts'] },
    ],
  },
  {
    name: 'a re-exported name goes from type to value to type-only',
    steps: [
      {
        options: NOT_ISOLATED,
        write: {
          'a.ts': 'export interface A {}',
          'b.ts': `export * from './a';`,
          'c.ts': `export { A } from './b';`,
        },
      },
      { write: { 'a.ts': 'export class A {}' }, compiles: ['a.ts', 'c.ts'] },
      { write: { 'b.ts': `export type * from './a';` }, compiles: ['b.ts'] },
    ],
  },
  {
    name: 'decorator metadata names an imported type',
    steps: [
      {
        options: { emitDecoratorMetadata: true },
        write: {
          'id.ts': 'export type Id = string;',
          'row.ts': `import type { Id } from './id';\nconst mark = (..._: unknown[]) => {};\nexport class Row { @mark id!: Id; }`,
        },
      },
      { write: { 'id.ts': 'export type Id = number;' }, compiles: ['id.ts', 'row.ts'] },
    ],
  },
  {
    name: 'a declaration file infers a type from another module',
    steps: [
      {
        options: { declaration: true, declarationMap: true },
        write: {
          ...box('get() { return 1; }'),
          'use.ts': file('export const n = new Box().get();', 'Box from ./box'),
        },
      },
      { write: box('get() { return 2; }'), compiles: ['box.ts'] },
      {
        write: box(`get() { return 'a'; }`),
        compiles: ['box.ts', 'use.ts'],
        because: { 'use.ts': 'declaration file' },
      },
      {
        write: {
          'box.ts':
            'interface Hidden { a: 1 }\nexport class Box { get(): Hidden { return { a: 1 }; } }',
        },
        reports: 'TS4023',
      },
    ],
  },
  {
    name: 'a body changes the type that is inferred from it',
    steps: [
      { write: { ...box('get() { return 1; }'), 'use.ts': wantsNumber } },
      { write: box(`get() { return 'a'; }`), reports: 'TS2322' },
      { write: box('a; constructor() { this.a = 1; } get() { return this.a; }') },
      {
        write: box(`a; constructor() { this.a = ''; } get() { return this.a; }`),
        reports: 'TS2322',
      },
    ],
  },
  {
    name: 'a generator comes to yield another type',
    steps: [
      {
        write: {
          ...box('*all() { yield 1; }'),
          'use.ts': file('export const all: number[] = [...new Box().all()];', 'Box from ./box'),
        },
      },
      { write: box(`*all() { yield 'a'; }`), reports: 'TS2322' },
    ],
  },
  {
    name: 'a type changes three imports away',
    steps: [
      {
        write: {
          'id.ts': 'export type Id = number;',
          'index.ts': `export type { Id } from './id';`,
          'box.ts': file('export class Box { get(): Id { return null!; } }', 'Id from ./index'),
          'use.ts': wantsNumber,
        },
      },
      { write: { 'id.ts': 'export type Id = string;' }, reports: 'TS2322' },
      { write: { 'id.ts': 'export type Id = 1 | 2;' }, compiles: ['id.ts'] },
    ],
  },
  {
    name: 'a global is declared by a script, then by a module, then not at all',
    steps: [
      {
        write: {
          'env.d.ts': 'declare const PORT: number;',
          'use.ts': 'export const n: number = PORT;',
        },
      },
      { write: { 'env.d.ts': 'declare const PORT: 80;' }, compiles: [] },
      {
        remove: ['env.d.ts'],
        write: {
          'z.ts': file('declare global { const PORT: Port; }', 'Port from ./port'),
          'port.ts': 'export type Port = number;',
        },
        compiles: ['port.ts', 'z.ts'],
      },
      { write: { 'use.ts': 'export const m: number = PORT;' }, compiles: ['use.ts'] },
      { write: { 'port.ts': 'export type Port = string;' }, reports: 'TS2322' },
      { remove: ['z.ts'], reports: 'TS2304' },
    ],
  },
  {
    name: 'a module is augmented by a file that its users do not import',
    steps: [
      {
        write: {
          ...box(''),
          'more.ts': `export {};\ndeclare module './box' { interface Box { get(): number } }`,
          'use.ts': wantsNumber,
        },
      },
      {
        write: {
          'more.ts': `export {};\ndeclare module './box' { interface Box { get(): string } }`,
        },
        reports: 'TS2322',
      },
    ],
  },
  {
    name: 'an ambient module and a library reference come and go',
    steps: [
      {
        write: {
          'use.ts': file(
            'export const last: number | undefined = all.findLast(Boolean);',
            'all from virtual',
          ),
        },
        reports: 'TS2307',
      },
      {
        write: { 'virtual.d.ts': `declare module 'virtual' { export const all: number[]; }` },
        reports: 'TS2550',
      },
      { write: { 'lib.ts': '/// <reference lib="es2023" />\nexport {};' } },
      { write: { 'lib.ts': 'export {};' }, reports: 'TS2550' },
    ],
  },
  {
    name: 'a global takes the name of a temporary variable',
    steps: [
      {
        options: { target: 'ES2019' },
        write: { 'use.ts': 'export const n = (f: () => number | null) => f() ?? 1;' },
      },
      { write: { 'env.d.ts': 'declare const _a: number;' }, compiles: ['use.ts'] },
    ],
  },
  {
    name: 'an unused private member is read from another file',
    steps: [
      {
        options: { noUnusedLocals: true },
        write: {
          'box.ts': file('export class Box { private secret = N; }', 'N from ./n'),
          'n.ts': 'export const N = 1;',
          'spy.ts': file(`export const n = new Box()['secret'];`, 'Box from ./box'),
        },
        reports: 'TS6133',
      },
      { write: { 'n.ts': 'export const N = 2;' }, reports: 'TS6133' },
    ],
  },
];
