import { file } from './sources';
import type { Story } from './story';

const IGNORE = '// @ts-ignore\n';
const REPEAT = {
  'repeat.ts': `export type Repeat<N, Done extends 1[] = []> = Done extends { length: N } ? [] : [1, ...Repeat<N, [1, ...Done]>];`,
};
const repeats = (count: number, comment = '') =>
  file(
    `export function run(): unknown {\n${comment}return [] as unknown as Repeat<${count}>;\n}`,
    'Repeat from ./repeat',
  );
const decorates = (comment = '') =>
  `declare const mark: ClassDecorator;\n${comment}@mark export class Marked {}`;
const unknownNames = (count: number) =>
  `${IGNORE}export const all: unknown = [${Array.from({ length: count }, (_, index) => `gone${index}`)}];`;
const peek = (expression: string) => ({
  'a.ts': `export function peek(safe: Safe): unknown { return ${expression}; }`,
});
const ring = (own: string, other: string, value: string) => ({
  [`${own}.ts`]: file(`export const ${own} = ${value};`, `${other} from ./${other}`),
});
const NO_UNUSED = { noUnusedLocals: true };
const visitor = (body: string) => ({
  'visitor.ts': file(`export const read = (shop: Shop) => ${body};`, 'Shop, KEY from ./shop'),
});

/** Errors that TypeScript reports once in a program, or that depend on what it checked before. */
export const orderOfChecking: Story[] = [
  {
    name: 'the file that is blamed for too deep a type changes with the order, and is removed',
    steps: [
      { write: { ...REPEAT, 'a.ts': repeats(200), 'b.ts': repeats(200) }, reports: 'TS2589' },
      { files: ['b.ts', 'a.ts'], reports: 'TS2589' },
      { files: ['a.ts'], remove: ['b.ts'], reports: 'TS2589' },
    ],
  },
  {
    name: 'the one report of too deep a type is silenced, until it moves to another file',
    steps: [
      { write: { ...REPEAT, 'a.ts': repeats(200, IGNORE), 'b.ts': repeats(200) } },
      { write: { 'b.ts': `${repeats(200)}// Edited.` } },
      { write: { 'a.ts': repeats(1, IGNORE) }, reports: 'TS2589' },
    ],
  },
  {
    name: 'a helper is missing from tslib, which only its first user is told',
    steps: [
      {
        write: {
          'node_modules/tslib/index.d.ts': 'export {};',
          'a.ts': decorates(),
          'b.ts': decorates(),
        },
        reports: 'TS2343',
      },
      { write: { 'a.ts': decorates(IGNORE) } },
      { write: { 'a.ts': 'export {};' }, reports: 'TS2343' },
    ],
  },
  {
    name: 'silenced errors of another file use up the ten spelling suggestions of a program',
    steps: [
      {
        write: { 'a.ts': unknownNames(9), 'b.ts': 'export const total = 1, copy = totl;' },
        reports: 'TS2552',
      },
      { write: { 'a.ts': unknownNames(10) }, reports: 'TS2304' },
      { write: { 'b.ts': 'export const total = 2, copy = totl;' }, reports: 'TS2304' },
    ],
  },
  {
    name: 'a private member of a global class is used only by a module that is checked before it',
    steps: [
      {
        options: { noUnusedLocals: true },
        write: { ...peek(`safe['code']`), 'safe.ts': 'class Safe { private code = 1; }' },
      },
      { write: { 'safe.ts': 'class Safe { private code = 2; }' } },
      { write: peek('safe'), reports: 'TS6133' },
    ],
  },
  {
    name: "an import in a third file decides which of a cycle's files is checked first",
    steps: [
      {
        options: { noUnusedLocals: true },
        write: {
          'main.ts': `import './safe';`,
          'safe.ts': `import './thief';\nexport class Safe { private code = 1; }`,
          'thief.ts': file(
            `export const crack = (safe: Safe): number => safe['code'];`,
            'Safe from ./safe',
          ),
        },
      },
      { write: { 'main.ts': `import './thief';` }, reports: 'TS6133' },
    ],
  },
  {
    name: 'an initializer closes a ring of inferred types, which is entered from either side',
    steps: [
      { write: { ...ring('a', 'b', '() => b()'), ...ring('b', 'a', '() => 1') } },
      { write: ring('b', 'a', '() => [a()].length'), reports: 'TS7023' },
      { files: ['b.ts', 'a.ts'], reports: 'TS7023' },
    ],
  },
  {
    name: 'a ring of inferred types is no error, and silently makes a type any',
    steps: [
      {
        options: { noImplicitAny: false, declaration: true },
        write: {
          ...ring('a', 'b', '{ get: () => b.get().length }'),
          ...ring('b', 'a', '{ get: () => [1] }'),
        },
        emits: { 'a.d.ts': 'get: () => number;' },
      },
      { write: ring('b', 'a', '{ get: () => [+a.get()] }'), emits: { 'a.d.ts': 'get: () => any' } },
    ],
  },
  {
    name: 'a global is declared twice, which is an error in the file that came first too',
    steps: [
      { write: { 'a.ts': 'interface Box<T> { item: T }\nconst box = 1;', 'b.ts': 'export {};' } },
      {
        write: { 'b.ts': 'export {};\ndeclare global { interface Box<U> {} }' },
        reports: 'TS2428',
      },
      { write: { 'b.ts': 'let box = 2;' }, reports: 'TS2451' },
    ],
  },
  {
    name: 'a body is the first to need a global type that the library lacks',
    steps: [
      { options: { lib: ['es5'] }, write: { 'a.ts': 'export {};', 'b.ts': 'export {};' } },
      {
        write: { 'b.ts': 'export function run(): void { void function* () {}; }' },
        reports: 'TS2318',
      },
      { write: { 'a.ts': 'export const n = 1;' }, reports: 'TS2318' },
    ],
  },
  {
    name: 'a comment expects the one report of too deep a type, which an earlier file comes to get',
    steps: [
      {
        write: {
          ...REPEAT,
          'a.ts': repeats(1, IGNORE),
          'b.ts': repeats(200, '// @ts-expect-error\n'),
        },
      },
      { write: { 'a.ts': repeats(200, IGNORE) }, reports: 'TS2578' },
    ],
  },
  {
    name: 'a private member is no longer read by a constant of its own file',
    steps: [
      {
        write: {
          'shop.ts': `import './visitor';\nexport class Shop { private till = 1; }\nexport const KEY = 'till';`,
          ...visitor('shop[KEY]'),
        },
        options: NO_UNUSED,
      },
      { write: visitor('[shop, KEY]'), reports: 'TS6133' },
    ],
  },
  {
    name: 'a file that kept too deep a type from a later one is mended',
    steps: [
      { write: { ...REPEAT, 'a.ts': repeats(200, IGNORE), 'b.ts': repeats(200) } },
      { write: { 'a.ts': repeats(1, IGNORE) }, reports: 'TS2589' },
    ],
  },
  {
    name: 'most files are new, and an old one keeps too deep a type from them until it is mended',
    steps: [
      { write: { ...REPEAT, 'a.ts': repeats(200, IGNORE) } },
      { write: { 'b.ts': repeats(200), 'c.ts': 'export {};', 'd.ts': 'export {};' } },
      { write: { 'a.ts': repeats(1, IGNORE) }, reports: 'TS2589' },
    ],
  },
  {
    name: 'a file comes to expect the one report of too deep a type, which an earlier file has',
    steps: [
      { write: { ...REPEAT, 'a.ts': repeats(200, IGNORE), 'b.ts': repeats(1) } },
      { write: { 'b.ts': repeats(200, '// @ts-expect-error\n') }, reports: 'TS2578' },
    ],
  },
  {
    name: 'a later file infers too deep a type, whose report an earlier one rightly expects',
    steps: [
      { write: { ...REPEAT, 'a.ts': 'export {};', 'b.ts': 'export {};' } },
      {
        write: {
          'a.ts': repeats(200, '// @ts-expect-error\n'),
          'b.ts': file('export const all = [] as unknown as Repeat<200>;', 'Repeat from ./repeat'),
        },
      },
    ],
  },
];
