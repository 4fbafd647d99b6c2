import ts from 'typescript';
import { angularCode } from '../diagnostics';
import { isTypeOnlyAlias } from '../internals/typescript';
import { aliasesIn, contains } from '../syntax';
import { hasErrorInMergedDeclaration } from './merged-declarations';
import { owesUseToOthers } from './private-members';
import type { SliceProgram } from './slice-program';

// Some of TypeScript's diagnostics for a file depend on what it has checked before.

/** TypeScript remembers these failures, so a later file that has the same gets no error. */
const REPORTED_ONCE = new Set(
  Object.values({
    excessiveStackDepth: 2321,
    excessivelyDeepInstantiation: 2589,
    unionTooComplex: 2590,
    tupleTypeTooLarge: 2799,
    tupleExpressionTooLarge: 2800,
    excessiveComplexity: 2859,
    helperNotExported: 2343,
    helperModuleNotFound: 2354,
    helperHasOtherParameters: 2807,
  }),
);
/** These go to whichever part of a cycle it meets first. */
const CIRCULAR = Object.values({
  importAlias: 2303,
  recursiveBaseType: 2310,
  constraint: 2313,
  typeAlias: 2456,
  typeAnnotation: 2502,
  baseExpression: 2506,
  returnTypeAnnotation: 2577,
  mappedTypeProperty: 2615,
  typeParameterDefault: 2716,
  typeArguments: 4109,
  tupleTypeArguments: 4110,
  inferredFromInitializer: 7022,
  inferredReturnType: 7023,
  inferredReturnTypeOfExpression: 7024,
});
/** The `@ts-expect-error` may be meant for one of those, which another file got. */
const UNUSED_EXPECT_ERROR = 2578;
/** A variable whose type evolves is blamed too, in whichever file it is. */
const IMPLICITLY_ANY_HERE = 7005;
const ORDER_DEPENDENT = new Set([
  ...REPORTED_ONCE,
  ...CIRCULAR,
  UNUSED_EXPECT_ERROR,
  IMPLICITLY_ANY_HERE,
]);
const UNKNOWN_NAME = /^Cannot find (name|namespace) |^No value exists in scope/;
/** The first two are also how Angular reports a cycle of NgModules. */
const NG_MODULE_ORDER = new Set(
  Object.values({
    invalidImport: 6002,
    invalidExport: 6003,
    declarationNotUnique: 6007,
    bootstrapIsStandalone: 6009,
  }).map(angularCode),
);

/** Whether an error among these would have gone to a later file, had this one not met it. */
export const masksErrors = (diagnostics: readonly ts.Diagnostic[]): boolean =>
  diagnostics.some(({ code, file }) => !file || REPORTED_ONCE.has(code));

export const countUnknownNames = (diagnostics: readonly ts.Diagnostic[]): number =>
  diagnostics.filter(
    ({ messageText }) => typeof messageText === 'string' && UNKNOWN_NAME.test(messageText),
  ).length;

/** Whether a check of the whole program might say something else of the file than `diagnostics`. */
export function dependsOnOrder(
  slice: SliceProgram,
  file: ts.SourceFile,
  diagnostics: readonly ts.Diagnostic[],
): boolean {
  // Those of a global's name are found as the checker is made.
  if (diagnostics.length > 0 && slice.layout.globals.includes(file.fileName)) return true;
  const isSensitive = ({ file: place, code }: ts.Diagnostic): boolean =>
    !place || ORDER_DEPENDENT.has(code);
  return (
    diagnostics.some(isSensitive) ||
    diagnostics.some(isInInferredPattern) ||
    hasErrorInMergedDeclaration(slice, [file]) ||
    owesUseToOthers(slice, file)
  );
}

/** Such a parameter gets another type if a call asks for it before its function is checked. */
function isInInferredPattern({ file, start = -1 }: ts.Diagnostic): boolean {
  const holds = (node: ts.Node): boolean =>
    ts.isParameter(node) &&
    !node.type &&
    !ts.isIdentifier(node.name) &&
    node.pos <= start &&
    start < node.end;
  return !!file && contains(file, holds);
}

/**
 * Those that import such a name learn that it is no value only if this file was checked before them.
 * That decides their errors, and also whether their output keeps the import.
 */
export const mergesTypeOnlyImport = ({ checker }: SliceProgram, file: ts.SourceFile): boolean =>
  aliasesIn(file, checker).some(
    (it) =>
      it.flags & ts.SymbolFlags.Alias &&
      it.flags !== ts.SymbolFlags.Alias &&
      !(it.flags & ts.SymbolFlags.Value) &&
      isTypeOnlyAlias(checker, it),
  );

/** Angular's errors in NgModules depend on the order in which it goes through them. */
export const hasErrorOfWholeScope = (diagnostics: readonly ts.Diagnostic[]): boolean =>
  diagnostics.some(({ code }) => NG_MODULE_ORDER.has(code));
