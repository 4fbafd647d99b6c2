import { areDeclarationsAlike, areMessagesAlike } from './union-order';

it.each([
  [true, `'a' | 'b'`, `'b' | 'a'`],
  [true, `Signal<(1 | 2)[] | null>`, `Signal<null | (2 | 1)[]>`],
  [true, `{\n  a: 1 | 2;\n  b: 1;\n}`, `{\n  b: 1;\n  a: 2 | 1;\n}`],
  [false, `'a' | 'b'`, `'a' | 'c'`],
  [false, `'a' | 'b'`, `'a' | 'b' | 'c'`],
  [false, `'a | b'`, `'b | a'`],
  [false, `[1, 2]`, `[2, 1]`],
  [false, `1 | 2[]`, `2 | 1[]`],
  [false, `{ a: 1; b: 2 }`, `{ a: 2; b: 1 }`],
  [false, `{ f(a: 1): 1; f(a: 2): 2; }`, `{ f(a: 2): 2; f(a: 1): 1; }`],
  [false, `{ /** Old. */ a: 1 }`, `{ /** New. */ a: 1 }`],
])('is %s that the declared types %j and %j are alike', (expected, a, b) => {
  const declare = (type: string) => `export declare const x: ${type};\n`;
  expect(areDeclarationsAlike(declare(a), declare(b))).toBe(expected);
});

const unfit = (type: string) => `Type '${type}' is not assignable to type 'number'.`;
const lacks = (keys: string) =>
  `Type '{}' is missing the following properties from type 'R': ${keys}`;

it.each([
  [true, unfit(`"a" | "it's"`), unfit(`"it's" | "a"`)],
  [true, `${unfit('A | B')}\n  ${unfit('A')}`, `${unfit('B | A')}\n  ${unfit('B')}`],
  [true, unfit('A | ... 5 more ... | Z'), unfit('B | C | ... 4 more ... | A')],
  [true, unfit('{ a: 1; b: 1; }'), unfit('{ b: 1; a: 1; }')],
  [true, lacks('a, b'), lacks('b, a')],
  [true, lacks('a, b, c, d, and 2 more.'), lacks('e, f, a, b, and 2 more.')],
  [false, lacks('a, b'), lacks('a, c')],
  [false, unfit('A | B'), unfit('A | C')],
  [false, unfit('A | ... 5 more ... | Z'), unfit('A | ... 6 more ... | Z')],
  [false, `${unfit('A')}\n  ${unfit('B')}`, `${unfit('A')}\n  ${unfit('C')}`],
  [false, unfit('A'), `${unfit('A')}\n  ${unfit('B')}`],
  [false, `Cannot find module './a b/c'.`, `Cannot find module './a b/d'.`],
  [false, `Cannot find module 'a b'.`, `Cannot find module 'a  b'.`],
])('is %s that the messages %j and %j are alike', (expected, a, b) => {
  expect(areMessagesAlike(a, b)).toBe(expected);
  expect(areMessagesAlike(b, a)).toBe(expected);
});
