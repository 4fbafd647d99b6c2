import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { parseWithDeferredMembers } from './deferred-members';
import { bind } from './typescript';

const OPTIONS = { strict: true, target: ts.ScriptTarget.ES2022 };
const HOW = {
  languageVersion: ts.ScriptTarget.ES2022,
  jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
};
const PACKAGES = dirname(dirname(require.resolve('typescript/package.json')));

const deferring = (text: string) => parseWithDeferredMembers('a.d.ts', text, HOW, OPTIONS);

function whole(text: string) {
  const file = ts.createSourceFile('a.d.ts', text, HOW);
  bind(file, OPTIONS);
  return file;
}

/** A line for each node and list, with all that parsing and binding gave it. */
function linesOf(file: ts.SourceFile): string[] {
  const lines: string[] = [];
  const at = (node) => node && `${node.kind}@${node.pos}-${node.end}`;
  // The name of a private member has the number of its class in it.
  const nameOf = (symbol) => symbol?.escapedName.replace(/^__#\d+/, '');
  const brief = (symbol) =>
    symbol && [nameOf(symbol), symbol.flags, symbol.declarations?.map(at), nameOf(symbol.parent)];
  const table = (symbols) => symbols && [...symbols.values()].map(brief);
  const visit = (node) => {
    const { flags, parent, symbol, locals, flowNode } = node;
    const tables = [symbol?.members, symbol?.exports, locals].map(table);
    const own = [flags, at(parent), brief(symbol), at(symbol?.valueDeclaration), !!flowNode];
    lines.push(JSON.stringify([at(node), node.getSourceFile() === file, own, tables]));
    node.jsDoc?.forEach(visit);
    ts.forEachChild(node, visit, (all) => {
      lines.push(`${at(all)} ${all.hasTrailingComma}`);
      all.forEach(visit);
    });
  };
  visit(file);
  return lines;
}

function expectSameAsWhole(text: string) {
  const [got, wanted] = [linesOf(deferring(text)!), linesOf(whole(text))];
  const first = wanted.findIndex((line, index) => line !== got[index]);
  expect([got.length, got[first]]).toEqual([wanted.length, wanted[first]]);
}

const isDeferred = (node: ts.Node) => !!Object.getOwnPropertyDescriptor(node, 'members')?.get;

describe('typings with deferred members', () => {
  it.each([
    'typescript/lib/lib.es5.d.ts',
    'typescript/lib/lib.dom.d.ts',
    '@angular/core/types/core.d.ts',
    '@angular/forms/types/forms.d.ts',
    'rxjs/dist/types/internal/Observable.d.ts',
  ])('come out as if %s had been parsed whole', (path) =>
    expectSameAsWhole(readFileSync(join(PACKAGES, path), 'utf8')),
  );

  it.each(
    Object.entries({
      'braces in comments':
        'interface A {\n /* } */ a: 1 // } {\n b: 2 }\n// {\ninterface B { c: 3 }',
      'braces in strings': `interface A { a: '}\\'}'; "}": "{\\"" }\ninterface B { c: 3 }`,
      'template literals':
        'interface A { a: `}${{ b: `${1}}` }["b"]}$\\`{` }\ninterface B { c: 3 }',
      'a brace in a head': 'interface A<T extends { a: 1 }> { b: T }\ninterface B { c: 3 }',
      'an arrow in a head': 'interface A<T extends () => { a: 1 }> { b: T }\ninterface B { c: 3 }',
      'a member named as a type parameter': 'interface A<T> { T: T }',
      'a this type': 'interface A { a(): this }\ninterface B<T = this> { b: 1 }',
      'static and private members':
        'declare class A { #private; static a: 1; static prototype: 2; constructor(private b: 3); }',
      'overloads and accessors': 'declare class A { a(): 1; a(b: 1): 2; get c(): 1; set c(d: 1); }',
      'a member twice': 'interface A { a: 1; a(): 2 }',
      'merged declarations':
        'declare class A { a(): 1 }\ninterface A { a(b: 1): 2 }\ndeclare namespace A { const c: 3 }',
      'a variable of the same name': 'interface A { a: 1 }\ndeclare var A: { new (): A };',
      'merged default exports':
        'export default\nclass A { a: 1 }\nexport default\ninterface B { b: 2 }',
      'nested declarations': 'declare namespace N {\ninterface A { a: 1 }\n}\ninterface B { c: 3 }',
      documentation:
        'interface A {\n/** @deprecated {@link B b}\n@typedef {Object} C\n@property {1} d\n@see B */\na: 1 }',
    }),
  )('come out the same with %s', (_, text) => expectSameAsWhole(text));

  it('parse only the members that the checker asks for', () => {
    const text = 'interface A { a: B }\ninterface B { b: 1 }\ndeclare class C { static c: 2 }';
    const file = deferring(text)!;
    const host = { ...ts.createCompilerHost({}), getSourceFile: () => file };
    const checker = ts.createProgram(['a.d.ts'], { noLib: true, types: [] }, host).getTypeChecker();
    expect(file.statements.map(isDeferred)).toEqual([true, true, true]);
    const type = checker.getTypeAtLocation(file.statements[0]);
    expect(type.getProperties().map((it) => it.valueDeclaration!.getText())).toEqual(['a: B']);
    expect(file.statements.map(isDeferred)).toEqual([false, true, true]);
  });

  it('show a program what their members import', () => {
    const file = deferring(`interface A { a: import('b').B }\ninterface C { c: 1 }`)!;
    expect(file.statements.map(isDeferred)).toEqual([false, true]);
  });

  it.each([
    ['a regular expression', 'declare const a = /}/;\ninterface A { a: 1 }'],
    ['a call in a head', 'declare class A extends b({ c: 1 }) { d: 2 }'],
    ['no members at all', 'type A = { a: 1 };'],
  ])('are not made of a file with %s', (_, text) => expect(deferring(text)).toBeUndefined());
});
