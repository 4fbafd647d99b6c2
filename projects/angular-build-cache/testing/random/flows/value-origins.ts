import type { Origin } from './piece';

const counted = (count: number) => `import type { Count } from './#-count';
export function check(row: unknown): unknown { return row as Count<${count}>; }`;

/** Types that come from initializers and bodies, which a signature does not show. */
export const VALUE_ORIGINS: Record<string, Origin> = {
  constant: ({ turn, leaf }) => ({
    main: `export ${turn('const', 'let')} v# = ${leaf().value};`,
    read: 'v#',
  }),
  'fresh literal': ({ turn }) => ({
    main: `export const v#${turn(' = 1', ': 1 = 1', ' = 1 as const', ' = 1 satisfies number', ' = +1')};`,
    read: '({ x: v# }).x',
  }),
  'fresh member': ({ turn }) => ({
    main: `import { K, Level } from './#-one';
export class C# { readonly x = K; static readonly y${turn('', ': Level.Low')} = Level.Low; }`,
    files: {
      '#-one.ts': `export const K = ${turn('1', '1 as const')};\nexport enum Level { Low, High }`,
    },
    read: '({ x: new C#().x, y: C#.y })',
  }),
  'folded template': ({ turn }) => ({
    main: "import { K } from './#-one';\nexport const v# = `a${K}`;",
    files: {
      '#-one.ts': `export const K${turn(' = 1', ' = 2', ' = 1 + 1', ' = 1 + 2', ': number = 1')};`,
    },
    read: 'v#',
  }),
  'constant that only its reader folds': ({ turn }) => ({
    main: `import { K } from './#-one';\nexport const v# = K * 2;`,
    files: { '#-one.ts': `export const K = 1 + ${turn(1, 2, 3)};` },
    read: '(`n${v#}`)',
  }),
  'folded enum': ({ turn }) => ({
    main: `import { K } from './#-one';\nexport ${turn('enum', 'const enum')} E# { ${turn('A = K, B = K + 1', 'B = K, A = 9')} }`,
    files: { '#-one.ts': `export const K = 1 << ${turn(1, 2)};` },
    read: '(`${E#.B}` as const)',
  }),
  'computed key': ({ turn }) => ({
    main: `import { KEY } from './#-one';\nexport interface Shape# { [KEY]: 1 }`,
    files: { '#-one.ts': `export const KEY = ${turn(`'a'`, `'b'`, '1')};` },
    read: '(null! as Extract<keyof Shape#, string | number>)',
  }),
  'inferred predicate': ({ turn }) => {
    const test = turn(
      `typeof x === 'number'`,
      `typeof x === 'string'`,
      `typeof x !== 'string'`,
      '!!x',
    );
    return {
      main: turn(
        `export const is# = (x: string | number) => ${test};`,
        `export function is#(x: string | number) { return ${test}; }`,
      ),
      read: `[1, 'a'].filter(is#)[0]`,
    };
  },
  'function that never returns': ({ turn }) => ({
    main: turn(
      'export const stop#: () => never = () => { throw 1; };',
      'export const stop# = (): never => { throw 1; };',
      'export function stop#(): never { throw 1; }',
      'export function stop#() { throw 1; }',
    ),
    read: `((x: string | number) => { if (typeof x === 'string') stop#(); return x; })(1)`,
  }),
  expando: ({ turn, leaf }) => ({
    main: `export ${turn('function f#(): void {}', 'const f# = (): void => {};')}\nf#.x = ${leaf().value};`,
    read: 'f#.x',
  }),
  'captured variable': ({ turn }) => ({
    main: `let state: string | number = 1;\nexport const get# = () => state;
export function reset(): void { ${turn('', `state = 'a';`, 'void state;', '[state] = [2];')} }`,
    read: 'get#()',
  }),
  'narrowing by a statement': ({ turn }) => ({
    main: `let state: string | number = JSON.parse('1') as string | number;
${turn('state = 1;', `state = 'a';`, `if (typeof state === 'string') throw 1;`, '')}\nexport const v# = state;`,
    read: 'v#',
  }),
  'evolving array': ({ leaf }) => ({
    main: `const list = [];\nlist.push(${leaf().value});\nexport const v# = list;`,
    read: 'v#[0]',
  }),
  'property typed by assignment': ({ leaf }) => ({
    main: `export class C# { x; static y; constructor() { this.x = ${leaf().value}; } static { this.y = ${leaf().value}; } }`,
    read: '({ x: new C#().x, y: C#.y })',
  }),
  'default of a parameter': ({ turn, leaf }) => ({
    main: `export function f#(a${turn(': number = 1', ': number', ` = ${leaf().value}`)}): void {}`,
    read: '(null! as Parameters<typeof f#>)',
  }),
  'spelling of an inferred type': ({ turn }) => ({
    main: `export const v# = ${turn(
      `{ 'a-b': 1, run(n: number) { return n; } }`,
      `{ "a-b": 1, run(n: number) { return n; } }`,
      `{ 'a-b': 1, run(m: number) { return m; } }`,
      `{ 'a-b': 1, run: (n: number) => n }`,
      `{ run(n: number) { return n; }, 'a-b': 1 }`,
      `{ get 'a-b'() { return 1; }, run(n: number) { return n; } }`,
      `{ 'a-b': 1, run(n: Id) { return n; } }`,
    )};\nexport type Id = number;`,
    read: 'v#',
  }),
  'object literal that is normalised in a union': ({ turn }) => ({
    main: `export const v#${turn('', ': { a: number }')} = { a: 1 };`,
    read: `[v#, { a: 1, b: 1 }][0]`,
  }),
  'index signature that only a literal type has': ({ turn }) => ({
    main: `export ${turn('type Shape# =', 'interface Shape#')} { x: number }`,
    read: '(null! as Shape# extends Record<string, number> ? number : string)',
  }),
  'modifier of a member': ({ turn }) => ({
    main: `export ${turn('', 'abstract ')}class C# { ${turn('', 'private', 'protected', 'readonly')} x = 1; }`,
    read: '(null! as typeof C# extends new () => { x: number } ? number : string)',
  }),
  'local class': ({ leaf }) => ({
    main: `export function f#() { class Local { x = ${leaf().value}; self() { return [this.x]; } } return new Local(); }`,
    read: 'f#().self()[0]',
  }),
  'generic function': ({ turn }) => ({
    main: `export const f# = <${turn('T', 'const T', 'T extends number')}>(x: T) => ({ x, all: ${turn('[x]', '[[x]]')} });`,
    read: 'f#(1).all',
  }),
  'types that go back and forth between two files': ({ turn, leaf }) => ({
    main: `import { there } from './#-one';\nexport function start() { return ${turn(leaf().value, leaf().value, 'f#()')}; }
export function f#() { return there(); }`,
    files: {
      '#-one.ts': `import { start } from './#';\nexport function there() { return start(); }`,
    },
    read: 'f#()',
  }),
  'classes that infer each other': ({ leaf }) => ({
    main: `import { Other } from './#-one';\nexport class C# { other() { return new Other(); } }`,
    files: {
      '#-one.ts': `import { C# } from './#';\nexport class Other { x = ${leaf().value}; back() { return new C#(); } }`,
    },
    read: 'new C#().other().back().other().x',
  }),
  'private member that a cycle reads': ({ turn }) => ({
    main: `import { peek } from './#-one';\nexport class C# { private x = 1; get(): unknown { return peek(this); } }`,
    files: {
      '#-one.ts': `import type { C# } from './#';
export function peek(it: C#): unknown { return ${turn(`it['x']`, `[it['x']]`, 'it')}; }`,
    },
    read: 'new C#()',
  }),
  'type that is too deep for two files': ({ turn }) => {
    const [one, two] = turn([2, 2], [1001, 1001], [2, 1001]);
    return {
      main: 'export const v# = 1;',
      files: {
        '#-count.ts': `export type Count<N, Seen extends 1[] = []> = Seen extends { length: N } ? Seen : Count<N, [1, ...Seen]>;`,
        '#-one.ts': counted(one),
        '#-two.ts': counted(two),
      },
      read: 'v#',
    };
  },
  JSON: ({ leaf }) => ({
    main: `export { default as v# } from './#-data.json';`,
    files: { '#-data.json': `{ "x": ${leaf().value.replaceAll(`'`, '"')} }` },
    read: 'v#.x',
  }),
};

/** These need `allowJs`. In JavaScript, comments and bodies declare things. */
export const JAVASCRIPT_ORIGINS: Record<string, Origin> = {
  'type in a comment': ({ leaf }) => ({
    files: { '#.js': `/** @returns {${leaf().type}} */\nexport function f#() { throw 1; }` },
    read: 'f#()',
  }),
  'typedef that imports': ({ leaf }) => ({
    files: {
      '#.js': `/** @typedef {import('./#-one').Kind} Kind */\n/** @type {Kind[]} */\nexport const v# = [];`,
      '#-one.ts': `export type Kind = ${leaf().type};`,
    },
    read: 'v#[0]',
  }),
  'member that a method declares': ({ leaf }) => ({
    files: { '#.js': `export class C# { init() { this.x = ${leaf().value}; } }` },
    read: 'new C#().x!',
  }),
  'arguments in a body': ({ turn }) => ({
    files: { '#.js': `export function f#() { ${turn('', 'void arguments;')} }` },
    read: '(null! as Parameters<typeof f#>)',
  }),
  CommonJS: ({ leaf }) => ({
    main: `export { x as v# } from './#-one';`,
    files: { '#-one.js': `exports.x = ${leaf().value};` },
    read: 'v#',
  }),
  'global that a module declares': ({ leaf }) => ({
    files: { '#-env.js': `export {};\nGLOBAL#.x = ${leaf().value};` },
    read: 'GLOBAL#.x',
  }),
};
