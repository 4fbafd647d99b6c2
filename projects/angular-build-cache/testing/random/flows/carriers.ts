import { file } from '../../stories/sources';
import type { Carrier } from './piece';

/** Each turn here changes the text and keeps the meaning, unless it swaps `const` for `let`. */
export const CARRIERS: Record<string, Carrier> = {
  variable: (input, { turn }) => ({
    main: `export ${turn('const', 'let')} v# = ${input};`,
    read: 'v#',
  }),
  function: (input, { turn }) => ({
    main: `export function f#() { ${turn(`return ${input};`, `const it = ${input};\nreturn it;`)} }`,
    read: 'f#()',
  }),
  object: (input, { turn }) => ({
    main: `export const v# = { deep: { get: () => [${input}] }, n: ${turn(1, 2)} };`,
    read: 'v#.deep.get()[0]',
  }),
  destructuring: (input) => ({
    main: `export const { x: [v#] } = { x: [${input}] };`,
    read: 'v#',
  }),
  'type query': (input) => ({
    main: `const hidden = ${input};\nexport interface Shape# { x: typeof hidden }`,
    read: '(null! as Shape#).x',
  }),
  'return type': (input) => ({
    main: `function hidden() { return ${input}; }\nexport type Shape# = ReturnType<typeof hidden>;`,
    read: '(null! as Shape#)',
  }),
  member: (input, { turn }) => ({
    main: `export class C# { ${turn(`x = ${input};`, `get x() { return ${input}; }`, `constructor(public x = ${input}) {}`)} }`,
    read: 'new C#().x',
  }),
  'private member': (input) => ({
    main: `export class C# { private x = ${input}; get() { return this.x; } }`,
    read: 'new C#().get()',
  }),
  'base class': (input) => ({
    main: `const baseOf = <T>(x: T) => class { x = x; };\nexport class C# extends baseOf(${input}) {}`,
    read: 'new C#().x',
  }),
  'type argument': (input) => ({
    main: `export const v# = new Map([[1, ${input}]]);`,
    read: 'v#.get(1)!',
  }),
  generator: (input) => ({
    main: `export function* f#() { yield ${input}; }`,
    read: '[...f#()][0]',
  }),
  promise: (input) => ({
    main: `export const f# = async () => ${input};`,
    read: '(null! as Awaited<ReturnType<typeof f#>>)',
  }),
  'default export': (input) => ({
    main: `const it = { x: ${input} };\nexport default it;\nexport { default as v# } from './#';`,
    read: 'v#.x',
  }),
  'mapped type': (input) => ({
    main: `declare function boxed<T>(it: T): { [K in keyof T]: () => T[K] };\nexport const v# = boxed({ x: ${input} });`,
    read: 'v#.x()',
  }),
  global: (input) => ({
    main: `const hidden = ${input};\ndeclare global { const GLOBAL#: typeof hidden; }\nexport {};`,
    read: 'GLOBAL#',
  }),
  service: (input) => ({
    main: file(`@Injectable() export class C# { readonly x = signal(${input}); }`),
    read: 'new C#().x()',
  }),
};
