import { sortUnionsInDeclarations, sortUnionsInMessage } from './union-order';

const declares = (type: string) => sortUnionsInDeclarations(`export declare const a: ${type};\n`);
const says = (type: string) => sortUnionsInMessage(`Type '${type}' is not assignable to 'Date'.`);

describe.each([
  ['declarations', declares],
  ['messages', says],
])('the order of unions in %s', (_, sorted) => {
  it('is left aside at every depth', () => {
    expect(sorted('"b" | Map<2 | 1, { a: B | A; }>')).toBe(
      sorted('Map<1 | 2, { a: A | B; }> | "b"'),
    );
  });

  it.each([
    ['A | B', 'A | C'],
    ['A | B', 'A | B | B'],
    ['[A | B, C]', '[A, B | C]'],
    ['A & B | C', 'B & A | C'],
    ['"a | b"', '"b | a"'],
    ['{ a: 1 | 2; b: 1; }', '{ b: 1; a: 1 | 2; }'],
  ])('does not make %s pass for %s', (one, other) => {
    expect(sorted(one)).not.toBe(sorted(other));
  });
});
