import ts from 'typescript';
import { isWriteOnlyAccess } from '../internals/typescript';
import { contains, hasModifier, walk } from '../syntax';
import type { SliceProgram } from './slice-program';

// `shop[key]` in a file that was checked before counts as a use of a private member.

const NEVER_READ = [6133, 6138];

/** A member passes for used although its class does not plainly read it. */
export const owesUseToOthers = (slice: SliceProgram, file: ts.SourceFile): boolean =>
  unreadMembersIn(slice, file).some(
    (member) => !isReported(member, slice.allTypeDiagnostics(file.fileName)),
  );

/** One that is reported as unused, unless a file that comes earlier reads it. */
export function hasUnusedPrivateMember(slice: SliceProgram, file: ts.SourceFile): boolean {
  const found = (): readonly ts.Diagnostic[] =>
    file.text.includes('@ts-expect-error')
      ? slice.allTypeDiagnostics(file.fileName)
      : slice.typeDiagnostics(file.fileName);
  return unreadMembersIn(slice, file).some((member) => isReported(member, found()));
}

const isReported = (
  { name }: ts.NamedDeclaration,
  diagnostics: readonly ts.Diagnostic[],
): boolean =>
  diagnostics.some(({ code, start }) => NEVER_READ.includes(code) && start === name!.getStart());

function unreadMembersIn(
  { options, checker }: SliceProgram,
  file: ts.SourceFile,
): ts.NamedDeclaration[] {
  const unread: ts.NamedDeclaration[] = [];
  if (!options.noUnusedLocals || file.isDeclarationFile) return unread;
  walk(file, (owner) => {
    if (!ts.isClassLike(owner)) return;
    const members = owner.members.flatMap((it): readonly ts.NamedDeclaration[] =>
      ts.isConstructorDeclaration(it) ? it.parameters : [it],
    );
    for (const member of members.filter(mustBeUsed)) {
      const reads = (node: ts.Node): boolean => isReadOf(member, node, checker);
      if (member.name && !owner.members.some((it) => it !== member && contains(it, reads)))
        unread.push(member);
    }
  });
  return unread;
}

const mustBeUsed = (member: ts.Node): boolean =>
  hasModifier(member, ts.ModifierFlags.Private) && !hasModifier(member, ts.ModifierFlags.Ambient);

function isReadOf(member: ts.NamedDeclaration, node: ts.Node, checker: ts.TypeChecker): boolean {
  const name = member.name!;
  const isThis = (it: ts.Node | undefined): boolean => it?.kind === ts.SyntaxKind.ThisKeyword;
  if (ts.isBindingElement(node)) {
    const source = (node.parent.parent as ts.VariableDeclaration).initializer;
    return isThis(source) && (node.propertyName ?? node.name).getText() === name.getText();
  }
  if (ts.isElementAccessExpression(node) && ts.isComputedPropertyName(name))
    return (
      isThis(node.expression) &&
      node.argumentExpression.getText() === name.expression.getText() &&
      !isWriteOnlyAccess(node)
    );
  if (!ts.isPropertyAccessExpression(node) || !('text' in name) || node.name.text !== name.text)
    return false;
  const declarations = checker.getSymbolAtLocation(node)?.declarations ?? [];
  return (
    declarations.includes(member) &&
    (!isWriteOnlyAccess(node) || declarations.some(ts.isSetAccessor))
  );
}
