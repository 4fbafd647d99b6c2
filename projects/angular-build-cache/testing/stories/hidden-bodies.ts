import { file } from './sources';
import type { Step, Story } from './story';

/** `use.ts` takes `names` from `lib.ts`, which goes through `texts`. Only the last breaks it. */
function breaks(name: string, use: string, names: string, code: string, ...texts: string[]): Story {
  const steps = texts.map((text): Step => ({ write: { 'lib.ts': text } }));
  steps[0].write!['use.ts'] = file(use, `${names} from ./lib`);
  steps.at(-1)!.reports = code;
  return { name, steps };
}

const session = (body: string) => `let token: string | undefined = 'guest';
export const session = { token() { return token; } };
export class Login { end(): void { ${body} } }`;

const script = (comment: string, body = '') => ({
  'lib.js': `/** @param {${comment}} n */\nexport function twice(n) { ${body} }`,
});

export const hiddenBodies: Story[] = [
  breaks(
    'a method destructures into a variable that another function captures',
    'export const token: string = session.token();',
    'session',
    'TS2322',
    session('void token;'),
    session('[token] = [undefined];'),
  ),
  breaks(
    'a statement narrows the variable from which an export is inferred',
    'export const n: number = port;',
    'port',
    'TS2322',
    ...['if (given === null) throw 1;', ''].map(
      (guard) => `declare const given: number | null;\n${guard}\nexport const port = given;`,
    ),
  ),
  breaks(
    'a body that still returns a boolean stops being a type predicate',
    'export const ids: number[] = [1, null].filter(isSet);',
    'isSet',
    'TS2322',
    ...['n !== null', '!!n'].map(
      (test) => `export function isSet(n: number | null) { return ${test}; }`,
    ),
  ),
  breaks(
    'a static block gives a property its type',
    'export const n: number = Limits.most;',
    'Limits',
    'TS2322',
    ...['1', `'all'`].map(
      (value) => `export class Limits { static most; static { this.most = ${value}; } }`,
    ),
  ),
  breaks(
    'a statement gives a function a property',
    'export const n: number = retry.times;',
    'retry',
    'TS2322',
    ...['3', `'often'`].map((value) => `export function retry(): void {}\nretry.times = ${value};`),
  ),
  breaks(
    'a constant keeps its literal type, which no longer widens',
    'export let page = FIRST;\npage = 2;',
    'FIRST',
    'TS2322',
    'export const FIRST = 1;',
    'export const FIRST = 1 as const;',
  ),
  breaks(
    'a constant stays a number, but a template literal folds it to another text',
    "export const size: '4px' = `${GAP}px`;",
    'GAP',
    'TS2322',
    'export const GAP = 2 * 2;',
    'export const GAP = 2 * 3;',
  ),
  breaks(
    'a parameter keeps its type and loses its default',
    'wait();',
    'wait',
    'TS2554',
    'export function wait(ms: number = 1): void {}',
    'export function wait(ms: number): void {}',
  ),
  breaks(
    'a function that never returns keeps its type, but no longer ends a branch',
    'export function must(n?: number): number { if (n === undefined) fail(); return n; }',
    'fail',
    'TS2322',
    'export const fail: () => never = (): never => { throw 1; };',
    'export const fail = (): never => { throw 1; };',
  ),
  breaks(
    'an inferred type keeps its members, but loses its implicit index signature',
    'export const table: Record<string, number> = POINT;',
    'POINT',
    'TS2322',
    ...['type Point =', 'interface Point'].map(
      (head) =>
        `${head} { a: number }\nconst make = (): Point => ({ a: 1 });\nexport const POINT = make();`,
    ),
  ),
  {
    name: 'a body and a comment of JavaScript change a signature',
    steps: [
      {
        options: { allowJs: true, outDir: 'out' },
        write: {
          ...script('number', 'void arguments;'),
          'use.ts': file('twice(1, 2);', 'twice from ./lib'),
        },
      },
      { write: script('string', 'void arguments;'), reports: 'TS2345' },
      { write: script('number'), reports: 'TS2554' },
    ],
  },
];
