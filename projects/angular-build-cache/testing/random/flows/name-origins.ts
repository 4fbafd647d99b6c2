import type { Sources } from '../../reference/clean-build';
import type { Origin } from './piece';

const item = (type: string, name = 'Item') => `export interface ${name} { x: ${type} }`;
const RIVALS = { '#-one.ts': item('number'), '#-two.ts': item('string') };
const holder = (from: string) =>
  `import type { Item } from '${from}';\nexport declare const v#: Item;`;

/** Signatures that keep their text while a name in them comes to mean something else. */
export const NAME_ORIGINS: Record<string, Origin> = {
  'retargeted import': ({ turn }) => ({
    main: holder(turn('./#-one', './#-two')),
    files: RIVALS,
    read: 'v#.x',
  }),
  'traded aliases': ({ turn }) => ({
    main: `import type { ${turn('A as Item', 'B as Item')} } from './#-both';\nexport type Shape# = Item;`,
    files: {
      '#-both.ts': `interface One { x: number }\ninterface Two { x: string }
export type { ${turn('One as A, Two as B', 'One as B, Two as A')} };`,
    },
    read: `(null! as Shape#['x'])`,
  }),
  'name shadowed in a barrel': ({ turn }) => ({
    main: holder('./#-all'),
    files: {
      ...RIVALS,
      '#-all.ts': `export * from './#-inner';\n${turn('', item('boolean'), `export type { Item } from './#-two';`)}`,
      '#-inner.ts': turn(
        `export * from './#-one';`,
        `export * from './#-two';`,
        `export type * from './#-one';`,
      ),
    },
    read: 'v#.x',
  }),
  'name that moves between the files of a barrel': ({ turn }) => {
    const [one, two] = turn(
      ['Item', 'Other'],
      ['Other', 'Item'],
      ['Item', 'Spare'],
      ['Item', 'Item'],
    );
    return {
      main: holder('./#-all'),
      files: {
        '#-one.ts': item('number', one),
        '#-two.ts': item('string', two),
        '#-all.ts': `export * from './#-one';\nexport * from './#-two';`,
      },
      read: 'v#.x',
    };
  },
  'file that takes over from a folder': ({ turn }) => ({
    main: holder('./#-item'),
    files: {
      '#-item/index.ts': item('number'),
      ...turn<Sources>({}, { '#-item.ts': item('string') }),
    },
    read: 'v#.x',
  }),
  'global replaced by an import or a local': ({ turn, leaf }) => ({
    main: `${turn('', `import type { Item as Item# } from './#-two';`, 'interface Item# { x: boolean }')}
export declare const v#: Item#;`,
    files: { ...RIVALS, '#-env.d.ts': `interface Item# { x: ${leaf().type} }` },
    read: 'v#.x',
  }),
  'library type shadowed': ({ turn }) => ({
    main: `${turn('', 'type Array<T> = { length: T };')}\nexport declare const v#: Array<string>;`,
    read: 'v#.length',
  }),
  'local type behind an export': ({ leaf }) => ({
    main: `type Inner = ${leaf().type};\ninterface Outer { x: Inner }\nexport declare function f#<T extends Outer = Outer>(): T;`,
    read: 'f#().x',
  }),
  'import type': ({ turn, leaf }) => ({
    main: `export type Shape# = ${turn(`import('./#-one').Item['x']`, `(typeof import('./#-one'))['n']`)};`,
    files: { '#-one.ts': `${item(leaf().type)}\nexport let n = ${leaf().value};` },
    read: '(null! as Shape#)',
  }),
  'keys of a namespace import': ({ turn }) => ({
    main: `import * as all from './#-all';\nexport type Shape# = 'more' extends keyof typeof all ? string : number;`,
    files: {
      '#-all.ts': `export * from './#-one';`,
      '#-one.ts': `export const n = 1;\n${turn('', 'export const more = 1;', 'export type more = 1;')}`,
    },
    read: '(null! as Shape#)',
  }),
  'namespace export': ({ turn, leaf }) => ({
    main: `export * as v# from './#-${turn('one', 'two')}';`,
    files: { '#-one.ts': `export let x = ${leaf().value};`, '#-two.ts': 'export let x = [1];' },
    read: 'v#.x',
  }),
  'alias of a namespace member': ({ turn, leaf }) => ({
    main: `namespace Space { export namespace One { export let x = ${leaf().value}; } export namespace Two { export let x = [1]; } }
export import v# = Space.${turn('One', 'Two')};`,
    read: 'v#.x',
  }),
  'default export': ({ turn, leaf }) => {
    const { value } = leaf();
    return {
      main: `export { default as v# } from './#-one';`,
      files: {
        '#-one.ts': turn(
          `export default { x: ${value} };`,
          `export default class { static x = ${value}; }`,
          `const it = { x: ${value} };\nexport default it;`,
          `export default function it() {}\nit.x = ${value};`,
        ),
      },
      read: 'v#.x',
    };
  },
  'export that becomes a type': ({ turn }) => ({
    main: `export * from './#-one';`,
    files: {
      '#-one.ts': `class C { x = 1; }\nexport ${turn('{ C as C# }', '{ C as C#, C }', 'type { C as C# }')};`,
    },
    read: 'new C#().x',
  }),
  're-export whose error is ignored': ({ turn }) => ({
    main: `// @ts-ignore\nexport { Item as Shape# } from './#-one';`,
    files: { '#-one.ts': turn(item('number'), 'export class Item { x = 1; }') },
    read: `(null! as Shape#['x'])`,
  }),
  'merged interface': ({ turn, leaf }) => ({
    main: `export interface Shape# { get(): number }\n${turn('', `export interface Shape# { get(): ${leaf().type} }`)}`,
    read: '(null! as Shape#).get()',
  }),
  'class merged with a namespace and an interface': ({ leaf }) => ({
    main: `export class C# {}\nexport interface C# { x: ${leaf().type} }\nexport namespace C# { export let y = ${leaf().value}; }`,
    read: '({ x: new C#().x, y: C#.y })',
  }),
  augmentation: ({ turn, leaf }) => ({
    main: `export type { Item as Shape# } from './#-one';`,
    files: {
      '#-one.ts': 'export interface Item { get(): number }',
      '#-all.ts': `export * from './#-one';`,
      '#-kind.ts': `export type Kind = ${leaf().type};`,
      '#-more.ts': `import type { Kind } from './#-kind';\nexport type { Kind };
${turn(...['one', 'all'].map((to) => `declare module './#-${to}' { interface Item { get(): Kind } }`), '')}`,
    },
    read: '(null! as Shape#).get()',
  }),
  'global that mentions a module': ({ turn, leaf }) => ({
    files: {
      '#-one.ts': `export function make() { return ${leaf().value}; }`,
      '#-env.ts': turn(
        `import { make } from './#-one';\ndeclare global { const GLOBAL#: ReturnType<typeof make>; }`,
        `declare const GLOBAL#: ReturnType<typeof import('./#-one').make>;`,
      ),
    },
    read: 'GLOBAL#',
  }),
  'global of a script': ({ leaf }) => ({
    files: { '#-env.ts': `function GLOBAL#() { return ${leaf().value}; }` },
    read: 'GLOBAL#()',
  }),
  'ambient module': ({ turn, leaf }) => ({
    main: `export { x as v# } from 'ambient-#';`,
    files: {
      '#-env.d.ts': `declare module '${turn('ambient-#', '*-#')}' { export const x: import('kind-#').Kind; }
declare module 'kind-#' { export type Kind = ${leaf().type}; }`,
    },
    read: 'v#',
  }),
};
