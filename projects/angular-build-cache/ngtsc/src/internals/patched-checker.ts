import ts from 'typescript';
import type { CompileFunction } from '../toolchain';

/** Changes to the text of TypeScript's checker. Each `before` must stand there exactly once. */
export interface CheckerPatch {
  /** Functions of the checker that the hooks may replace. */
  readonly functions: readonly string[];
  /** They can speak of `hooks`. */
  readonly edits: readonly (readonly [before: string, after: string])[];
}

export interface CheckerHooks {
  /** Gets the checker's own functions before it has called any, and gives those to use. */
  replace(functions: never): object;
}

export type CreateProgram = (
  roots: readonly string[],
  options: ts.CompilerOptions,
  host: ts.CompilerHost,
) => ts.Program;

const HEAD = 'function createTypeChecker(host) {';
/** The lists that say under which name the bundle exports each of its variables. */
const EXPORTS = {
  typescript_exports: 'ts',
  ts_performance_exports: 'ts.performance',
  ts_moduleSpecifiers_exports: 'ts.moduleSpecifiers',
};
/** Nodes and symbols are numbered by the first checker that meets them, which may be TypeScript's own. */
const SHARED_NUMBERING = `
  getNodeId = ts.getNodeId;
  getSymbolId = ts.getSymbolId;
  nextMergeId = nextFlowId = 2 ** 29;`;

const compileAnew: CompileFunction = (parameters, body) =>
  new Function(...parameters, body) as ReturnType<CompileFunction>;

/**
 * Loads a second, patched copy of the checker and of the program that makes it. All else is the
 * installed TypeScript's, which stays as it is. Gives `undefined` if its text is not to be had, as
 * in a browser, or if the patch does not fit.
 */
export function loadPatchedChecker(
  patch: CheckerPatch,
  compile: CompileFunction = compileAnew,
): ((hooks: CheckerHooks) => CreateProgram) | undefined {
  const hooksOf = new WeakMap<ts.Program, CheckerHooks>();
  try {
    const load = compile(['ts', 'hooksOf'], patchedSource(patch), 'patched-checker.js');
    const create = load(ts, hooksOf) as CreateProgram;
    return (hooks) => (roots, options, host) => {
      const program = create(roots, options, host);
      hooksOf.set(program, hooks);
      return program;
    };
  } catch {
    return undefined;
  }
}

/** The body of a function of `ts` and `hooksOf`. It throws if the patch does not fit. */
export function patchedSource({ functions, edits }: CheckerPatch): string {
  const bundle = ts.sys.readFile(ts.sys.getExecutingFilePath())!;
  const between = (start: string, end: string): string => {
    const from = bundle.indexOf(start);
    if (from < 0) throw new Error(`TypeScript lacks ${start}`);
    return bundle.slice(from + start.length, bundle.indexOf(end, from + start.length));
  };
  const section = (name: string): string => between(`\n// src/compiler/${name}.ts`, '\n// src/');

  const checker = section('checker');
  const declared = new Set(
    Array.from(checker.matchAll(/\n {2}function (\w+)\(/g), ([, name]) => name),
  );
  const missing = functions.find((name) => !declared.has(name));
  if (missing) throw new Error(`TypeScript's checker lacks ${missing}`);
  const list = `{ ${functions.join()} }`;
  const head = `${HEAD} const hooks = hooksOf.get(host); (${list} = hooks.replace(${list}));`;

  const imports = Object.entries(EXPORTS).map(([list, from]) => {
    const names = between(`\n__export(${list}, {`, '});').replaceAll('() =>', '');
    return `var {${names}} = ${from};`;
  });
  return `'use strict'; ${imports.join('\n')}
    return (function () {
      ${edited(checker, [[HEAD, head], ...edits])}
      ${section('program')}
      ${SHARED_NUMBERING}
      return createProgram;
    })();`;
}

/** In one pass, as the text has megabytes. */
function edited(text: string, edits: CheckerPatch['edits']): string {
  const pending = new Map(edits);
  const escaped = edits.map(([before]) => before.replace(/[^\w ]/g, '\\$&'));
  const result = text.replace(new RegExp(escaped.join('|'), 'g'), (before) => {
    const after = pending.get(before);
    if (!pending.delete(before)) throw new Error(`TypeScript's checker repeats ${before}`);
    return after!;
  });
  for (const [before] of pending) throw new Error(`TypeScript's checker lacks ${before}`);
  return result;
}
