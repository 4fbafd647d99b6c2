import { STATIC_MARK } from 'angular-build-cache/internal';
import ts from 'typescript';
import { contains, hasModifier } from '../syntax';
import { keyOf } from './mentions';

export const memberKey = (name: string, isStatic: boolean): string =>
  (isStatic ? STATIC_MARK : '') + keyOf(name);

export const CONSTRUCTOR = /* @__PURE__ */ memberKey('constructor', true);

type Owner = ts.ClassDeclaration | ts.InterfaceDeclaration;
type Member = ts.ClassElement | ts.TypeElement;

export const mayHaveMembersByName = (node: ts.Node): node is Owner =>
  (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)) &&
  ts.isSourceFile(node.parent) &&
  !node.parent.isDeclarationFile;

/** Angular takes a class with a member such as `ɵdir` for one in typings, wherever it is. */
export const isCompiled = (node: ts.Node): boolean =>
  ts.isClassDeclaration(node) &&
  node.members.some(({ name }) => !!name && 'text' in name && name.text.startsWith('ɵ'));

/** The members of declarations that merge, by their keys. Overloads and a pair of accessors share one. */
export function membersOf(nodes: readonly ts.Node[]): Map<string, ts.Node[]> {
  const members = new Map<string, ts.Node[]>();
  const add = (key: string, node: ts.Node): unknown =>
    members.set(key, [...(members.get(key) ?? []), node]);
  const owners = nodes.every(hasMembersByName) ? nodes : [];
  for (const member of owners.flatMap((it): readonly Member[] => it.members)) {
    if (ts.isConstructorDeclaration(member)) {
      add(CONSTRUCTOR, member);
      for (const it of member.parameters)
        if (ts.isParameterPropertyDeclaration(it, member) && ts.isIdentifier(it.name))
          add(memberKey(it.name.text, false), it);
    } else if (member.name && 'text' in member.name) {
      add(memberKey(member.name.text, hasModifier(member, ts.ModifierFlags.Static)), member);
    }
  }
  return members;
}

/** What the checker learns of the members of a declaration without asking for any of them. */
export function traitsOfMembers(node: ts.Node): boolean[] {
  const members = [...membersOf([node])];
  const ofInstances = members.flatMap(([key, all]) => (key.startsWith(STATIC_MARK) ? [] : all));
  const isOptional = (node: ts.Node): boolean => !!(node as ts.PropertyDeclaration).questionToken;
  return [
    ofInstances.length === 0,
    ofInstances.every(isOptional),
    // A generic class that has nothing of its own, not even a constructor, counts as its base.
    ofInstances.length === 0 && members.some(([key]) => key === CONSTRUCTOR),
    ts.isInterfaceDeclaration(node) &&
      contains(node, ({ kind }) => kind === ts.SyntaxKind.ThisType),
  ];
}

/**
 * A computed name may be any, and shapes an index signature together with all its siblings. Typings
 * change seldom, and Angular reads their classes from the syntax, where no question shows.
 */
function hasMembersByName(node: ts.Node): node is Owner {
  return (
    mayHaveMembersByName(node) &&
    !isCompiled(node) &&
    node.members.every(({ name }) => !name || ts.isMemberName(name) || ts.isStringLiteral(name))
  );
}
