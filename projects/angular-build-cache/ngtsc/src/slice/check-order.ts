import ts from 'typescript';
import { angularCode } from '../diagnostics';
import { contains, hasModifier, walk } from '../syntax';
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
const ORDER_DEPENDENT = new Set([...REPORTED_ONCE, ...CIRCULAR, UNUSED_EXPECT_ERROR]);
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
  diagnostics.some(({ code }) => REPORTED_ONCE.has(code));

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
  // Declarations that merge are judged once, with the first file that has one of them.
  if (diagnostics.length > 0 && slice.layout.globals.includes(file.fileName)) return true;
  const isSensitive = ({ file: place, code }: ts.Diagnostic): boolean =>
    !place || ORDER_DEPENDENT.has(code);
  return (
    diagnostics.some(isSensitive) ||
    (!!slice.options.noUnusedLocals && mayBeReadElsewhere(slice, file))
  );
}

/** Angular's errors in NgModules depend on the order in which it goes through them. */
export const hasErrorOfWholeScope = (diagnostics: readonly ts.Diagnostic[]): boolean =>
  diagnostics.some(({ code }) => NG_MODULE_ORDER.has(code));

/** `shop['till']` in a file that was checked before counts as a use of a private member. */
function mayBeReadElsewhere(
  { layout, workspace, checker }: SliceProgram,
  file: ts.SourceFile,
): boolean {
  const quoted = unreadPrivateNames(file, checker).flatMap((name) => [
    `'${name}'`,
    `"${name}"`,
    `\`${name}\``,
  ]);
  if (quoted.length === 0) return false;
  const external = new Set(layout.external);
  return layout.paths.some(
    (path) =>
      !external.has(path) && quoted.some((name) => workspace.files.textOf(path)?.includes(name)),
  );
}

/** Those of the private members that their class does not plainly read. */
function unreadPrivateNames(file: ts.SourceFile, checker: ts.TypeChecker): string[] {
  const names: string[] = [];
  walk(file, (owner) => {
    if (!ts.isClassLike(owner) || file.isDeclarationFile) return;
    const members = owner.members.flatMap((it): readonly ts.NamedDeclaration[] =>
      ts.isConstructorDeclaration(it) ? it.parameters : [it],
    );
    for (const member of members.filter((it) => hasModifier(it, ts.ModifierFlags.Private))) {
      const name = member.name && 'text' in member.name ? member.name.text : undefined;
      const reads = (node: ts.Node): boolean => isReadOf(member, name!, node, checker);
      if (name !== undefined && !owner.members.some((it) => it !== member && contains(it, reads)))
        names.push(name);
    }
  });
  return names;
}

function isReadOf(
  member: ts.Declaration,
  name: string,
  node: ts.Node,
  checker: ts.TypeChecker,
): boolean {
  const { parent } = node;
  if (ts.isBindingElement(node)) {
    const source = (parent.parent as ts.VariableDeclaration).initializer;
    return (
      source?.kind === ts.SyntaxKind.ThisKeyword &&
      (node.propertyName ?? node.name).getText() === name
    );
  }
  if (!ts.isPropertyAccessExpression(node) || node.name.text !== name) return false;
  const isWrite =
    ts.isBinaryExpression(parent) &&
    parent.left === node &&
    parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  const declarations = checker.getSymbolAtLocation(node)?.declarations ?? [];
  return declarations.includes(member) && (!isWrite || declarations.some(ts.isSetAccessor));
}
