import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { Hooks } from './checker-hooks';
import { parseWithDeferredMembers } from './deferred-members';
import { bind } from './typescript';

const OPTIONS = { strict: true, target: ts.ScriptTarget.ES2022 };
const HOW = {
  languageVersion: ts.ScriptTarget.ES2022,
  jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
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
      'interfaces of one name':
        'interface A { a(): 1 }\ninterface B { b: 1 }\ninterface A { a(b: 1): this; c: 3 }',
      'interfaces of one name, of which one is generic':
        'interface A { T: 1 }\ninterface A<T> { a: T }\ninterface B { b: 1 }',
      'interfaces of one name, of which one imports': `interface A { a(): 1 }\ninterface A { a(): import('b').B }\ninterface A { a(): 3 }`,
      'variables of several types':
        'declare var A: { a: 1 } | 2;\ndeclare var B: { b: 1 }[];\ndeclare var C: { (c: 1): this };',
      'comments that end a member':
        'interface A {\n  /** a */ a: 1 /* \n */ b: 2\n/**/c: 3\r\n\t/* d */}\n/* e */\n/* f */type B = 1\n/* g */',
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

  it('keep the positions of their references', () => {
    const text = '/* a */\n/* b */\n/// <reference path="c.d.ts" />\ninterface A { a: 1 }';
    expect(deferring(text)!.referencedFiles).toEqual(whole(text).referencedFiles);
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

describe('a checker with the hooks', () => {
  function programOf(texts: Record<string, string>, parse = parseWithDeferredMembers) {
    const options = { ...OPTIONS, noLib: true, skipLibCheck: true, types: [] };
    const host: ts.CompilerHost = {
      ...ts.createCompilerHost({}),
      resolveModuleNames: (names) => names.map((it) => ({ resolvedFileName: `${it}.d.ts` })),
      getSourceFile: (path) =>
        (path.endsWith('.d.ts') && parse(path, texts[path], HOW, options)) ||
        ts.createSourceFile(path, texts[path], HOW),
    };
    return new Hooks(() => false).createProgram!(Object.keys(texts), options, host);
  }
  const parseWhole = () => undefined;
  const firstIn = (program: ts.Program, path: string) => program.getSourceFile(path)!.statements[0];
  const MERGED = {
    'a.d.ts': 'interface A { a(): 1; b: 1; [key: number]: 1 }',
    'b.d.ts': 'interface A { a(c: 2): 2; b(): 2; (): 2 }',
  };

  it('merges the members of an interface when they are asked for', () => {
    const program = programOf(MERGED);
    const checker = program.getTypeChecker();
    const parts = Object.keys(MERGED).map((path) => firstIn(program, path));
    expect(parts.map(isDeferred)).toEqual([true, true]);
    const { declarations } = checker.getTypeAtLocation(parts[1]).getProperty('a')!;
    expect(declarations!.map((it) => it.getText())).toEqual(['a(): 1;', 'a(c: 2): 2;']);
  });

  it.each([
    ['before', (own: object) => ({ ...own, ...MERGED })],
    ['after', (own: object) => ({ ...MERGED, ...own })],
  ])('reports a conflict with a source that comes %s the typings', (_, arrange) => {
    const texts = arrange({ 'own.ts': 'interface A { a: 3 }' });
    const errorsOf = (program: ts.Program) =>
      program
        .getSemanticDiagnostics(program.getSourceFile('own.ts'))
        .map((it) => [it.code, it.start, it.relatedInformation?.map(({ start }) => start)]);
    const wanted = errorsOf(programOf(texts, parseWhole));
    expect(wanted).not.toEqual([]);
    expect(errorsOf(programOf(texts))).toEqual(wanted);
  });

  it("gives each interface in TypeScript's library the members that it has when parsed whole", () => {
    const folder = join(PACKAGES, 'typescript/lib');
    const names = readdirSync(folder).filter((it) => /^lib\.(es5|es2015\.|dom\.).*d\.ts$/.test(it));
    const texts = Object.fromEntries(
      names.map((it) => [it, readFileSync(join(folder, it), 'utf8')]),
    );
    const membersIn = (program: ts.Program) => {
      const checker = program.getTypeChecker();
      const all = checker.getSymbolsInScope(
        firstIn(program, 'lib.es5.d.ts'),
        ts.SymbolFlags.Interface,
      );
      return all.map((symbol) => {
        const members = checker.getDeclaredTypeOfSymbol(symbol).getProperties();
        const places = members.map((it) => it.declarations?.map(({ pos }) => pos).join('+'));
        return `${symbol.name} ${places.join()}`;
      });
    };
    expect(membersIn(programOf(texts))).toEqual(membersIn(programOf(texts, parseWhole)));
  });

  it('imports a class without its members', () => {
    const program = programOf({
      'kit.d.ts': 'export declare class A { static a: 1 }',
      'own.ts': `import { A } from 'kit'; export type B = A[];`,
    });
    const checker = program.getTypeChecker();
    const { importClause } = firstIn(program, 'own.ts') as ts.ImportDeclaration;
    const [{ name }] = (importClause!.namedBindings as ts.NamedImports).elements;
    const { valueDeclaration } = checker.getAliasedSymbol(checker.getSymbolAtLocation(name)!);
    expect(isDeferred(valueDeclaration!)).toBe(true);
  });
});
