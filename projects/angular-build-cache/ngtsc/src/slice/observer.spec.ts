import { createContext, runInContext } from 'node:vm';
import ts from 'typescript';
import { CHECKER_PATCH } from '../internals/checker-hooks';
import { loadPatchedChecker, patchedSource } from '../internals/patched-checker';
import { topLevelNameOf } from '../syntax';
import { Observer } from './observer';

const MODEL = `
export interface Ship { name: string; tons: number }
export interface Boat { name: string; tons: number; oars?: number }
export interface Pier { berth: 'north' }
export interface Link { next?: Link; ship: Ship }
export interface Chain { next?: Chain; ship: Boat }
export interface Tree { fork: Fork; leaf: Ship }
export interface Fork { tree: Tree }
export interface Bush { fork: Twig; leaf: Boat }
export interface Twig { tree: Bush }
export interface Hold<T> { take(): T; deck: Deck<T> }
export interface Deck<T> { hold: Hold<T> }
export class Port { static open = true; code = 1; constructor(size: number) {} }
export class Harbour extends Port { depth = 2 }
export type Keys = keyof Ship;
export type Weighs<T> = T extends { tons: infer Tons } ? Tons : never;
export interface Sketch extends Omit<Ship, 'name'> {}
export declare const ship: Ship, boat: Boat, either: Ship | Boat, both: Ship & Pier;
export declare const chain: Chain, bush: Bush, twig: Twig, deck: Deck<'a'>, hold: Hold<'a'>, harbour: Harbour;
export declare function keys(): Array<keyof Ship>;
export declare function unwrap<T>(it: { [K in keyof T]: T[K] }): T;
export declare function isPier(it: unknown): it is Pier;
export const guessed = { tons: ship.tons };`;

const NAMES = [
  ...MODEL.matchAll(/(?:interface|class|type|function|const|,) (\w+)(?=:| ?[{<(=]| extends)/g),
]
  .map(([, name]) => name)
  .join();
const OPTIONS = {
  strict: true,
  lib: ['lib.es2015.d.ts'],
  types: [],
  target: ts.ScriptTarget.ES2022,
};
const disk = ts.createCompilerHost(OPTIONS);
const libraries = new Map<string, ts.SourceFile | undefined>();

/** What each of some modules asks of the model, if one checker takes them in order. */
function askedBy(...bodies: string[]): string[][] {
  const paths = bodies.map((_, index) => `/use${index}.ts`);
  const texts = new Map([
    ['/model.ts', MODEL],
    ...bodies.map(
      (body, index) => [paths[index], `import { ${NAMES} } from './model';\n${body}`] as const,
    ),
  ]);
  const observer = new Observer((node) => [node.getSourceFile().fileName, topLevelNameOf(node)]);
  const program = observer.createProgram(paths, OPTIONS, {
    ...disk,
    fileExists: (path) => texts.has(path),
    getSourceFile(path, how) {
      if (texts.has(path)) return ts.createSourceFile(path, texts.get(path)!, how, true);
      if (!libraries.has(path)) libraries.set(path, disk.getSourceFile(path, how));
      return libraries.get(path);
    },
  });
  return paths.map((path) => {
    const errors = program.getSemanticDiagnostics(program.getSourceFile(path));
    expect(errors.map(({ messageText }) => messageText)).toEqual([]);
    const { members } = observer.askedIn([path], new Set(texts.keys()))!;
    return [...new Set(members.map(([, name]) => name))].sort();
  });
}

describe('a module that comes after its twin', () => {
  it.each([
    ['a relation', 'const it: Ship = boat;', 'Boat.tons'],
    ['a relation within a recursive one', 'const it: Link = chain;', 'Boat.tons'],
    [
      'a relation that fails',
      'type It = Ship extends Pier ? 1 : 2; const it: It = 2;',
      'Ship.berth',
    ],
    ['an alias', `const it: Keys = 'name';`, 'Ship.*'],
    ['a conditional type', 'const it: Weighs<Ship> = 1;', 'Ship.tons'],
    ['a mapped type', 'const it: Partial<Ship> = {};', 'Ship.*'],
    ['a base that is mapped', 'const it: Sketch = { tons: 1 };', 'Ship.*'],
    ['a type argument of a result', 'keys()[0].length;', 'Ship.*'],
    ['a member of a union', 'either.tons;', 'Boat.tons'],
    ['an intersection that may be never', 'both.name;', 'Pier.*'],
    ['a reduction to supertypes', 'const it = [ship, boat];', 'Ship.*'],
    ['a variance', 'const it: Hold<string> = hold;', 'Hold.*'],
    ['an inference through a mapped type', 'unwrap(ship).tons;', 'Ship.*'],
    ['a narrowing', 'if (isPier(ship)) ship.name;', 'Ship.berth'],
    ['an await', 'async function wait() { await ship; }', 'Ship.then'],
    [
      'a constraint',
      'function pick<K extends keyof Ship>(key: K) { return ship[key].valueOf(); }',
      'Ship.*',
    ],
    ['an inherited member', 'harbour.code;', 'Port.code'],
    ['an inherited static member', 'Harbour.open;', 'Port.:open'],
    ['an inherited constructor', 'new Harbour(1);', 'Port.:constructor'],
  ])('is seen to ask all that lies behind %s', (_, body, member) => {
    const [first, second] = askedBy(body, body);
    expect(second).toContain(member);
    expect(second).toEqual(first);
  });
});

describe('a module that takes a result from the middle of a cycle', () => {
  it.each([
    ['of relations', 'const it: Tree = bush;', 'const it: Fork = twig;'],
    ['of variances', 'const it: Hold<string> = hold;', 'const it: Deck<string> = deck;'],
  ])('is seen to ask all of the cycle %s', (_, before, body) => {
    expect(askedBy(before, body)[1]).toEqual(expect.arrayContaining(askedBy(body)[0]));
  });
});

describe('a module asks no more than it needs', () => {
  it.each([
    ['to pass a value on', '[ship].map((it: Ship) => it);', []],
    ['to read a member', 'ship.name;', ['Ship.name']],
    [
      'of a base, for a member that a class has itself',
      'harbour.depth;',
      ['Harbour.depth', 'Port.:constructor'],
    ],
    ['to read a type that another file infers', 'guessed.tons;', []],
  ])('%s', (_, body, members) => {
    expect(askedBy('const it: Ship = { ...boat };', body)[1]).toEqual(members);
  });
});

describe('the patched checker', () => {
  it('finds every variable that it refers to', () => {
    const path = '/patched.js';
    const text = `function load(ts, hooksOf) { ${patchedSource(CHECKER_PATCH)} }`;
    const program = ts.createProgram(
      [path],
      { allowJs: true, noLib: true, types: [] },
      {
        ...disk,
        getSourceFile: () => ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true),
      },
    );
    const checker = program.getTypeChecker();
    const globals = runInContext('Object.getOwnPropertyNames(globalThis)', createContext());
    const unknown = new Set<string>();
    const visit = (node: ts.Node): void => {
      const { name, propertyName, label } = (node.parent ?? {}) as Record<string, ts.Node>;
      const isUse =
        ts.isIdentifier(node) &&
        (![name, propertyName, label].includes(node) ||
          ts.isShorthandPropertyAssignment(node.parent));
      if (isUse && !checker.resolveName(node.text, node, ts.SymbolFlags.Value, true))
        unknown.add(node.text);
      ts.forEachChild(node, visit);
    };
    visit(program.getSourceFile(path)!);
    expect([...unknown].filter((name) => !globals.includes(name))).toEqual([]);
  });

  it.each([
    ['a function is missing', { functions: ['getTypeOfNothing'], edits: [] }],
    ['a text is missing', { functions: [], edits: [['getTypeOfNothing(', '']] as const }],
    [
      'a text stands twice',
      { functions: [], edits: [['getTypeOfSymbol(', 'getTypeOfSymbol(']] as const },
    ],
  ])('is not loaded if %s', (_, patch) => {
    expect(loadPatchedChecker(patch)).toBeUndefined();
  });
});
