import ts from 'typescript';
import { findVisible, modifierOf } from '../syntax';
import { insert, remove, replace, swap } from '../text-edits';
import type { Mutator } from './mutator';
import { sitesAt } from './sites';
import { anyType, otherType } from './snippets';

const isTypeArgument = (node: ts.Node): node is ts.TypeNode =>
  !!(node.parent as ts.NodeWithTypeArguments | undefined)?.typeArguments?.some((it) => it === node);

const unionsOf = (file: ts.SourceFile): ts.UnionTypeNode[] =>
  findVisible(file, ts.isUnionTypeNode).filter(({ types }) => types.length > 1);

export const TYPE_MUTATORS = {
  'add to a union': ({ file, dice }) =>
    sitesAt(unionsOf(file), ({ end }) => [
      insert(end, ` | ${dice.pick([`'added'`, 'null', 'undefined', anyType(dice)])}`),
    ]),

  'drop from a union': ({ file, dice }) =>
    sitesAt(unionsOf(file), (union) => {
      const dropped = dice.pick(union.types);
      const rest = union.types.filter((type) => type !== dropped);
      return [replace(union, rest.map((type) => type.getText()).join(' | '))];
    }),

  'reorder a union': ({ file, dice }) =>
    sitesAt(unionsOf(file), ({ types }) => swap(types[0], dice.pick(types.slice(1)))),

  'change a type alias': ({ file, dice }) =>
    sitesAt(findVisible(file, ts.isTypeAliasDeclaration), ({ type }) => [
      replace(type, otherType(type, dice)),
    ]),

  'change a type argument': ({ file, dice }) =>
    sitesAt(findVisible(file, isTypeArgument), (type) => [replace(type, otherType(type, dice))]),

  'change a type parameter': ({ file, dice }) =>
    sitesAt(
      findVisible(file, ts.isTypeParameterDeclaration).filter(
        ({ parent }) => !ts.isInferTypeNode(parent),
      ),
      ({ name, constraint }) => [
        constraint
          ? replace(constraint, otherType(constraint, dice))
          : insert(name.end, ` extends ${anyType(dice)}`),
      ],
    ),

  'drop what a type extends or implements': ({ file }) =>
    sitesAt(findVisible(file, ts.isHeritageClause), (clause) => [remove(clause)]),

  'make a class abstract or concrete': ({ file }) =>
    sitesAt(findVisible(file, ts.isClassDeclaration), (node) => {
      const old = modifierOf(node, ts.SyntaxKind.AbstractKeyword);
      const keyword = node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword)!;
      return [old ? remove(old) : insert(keyword.getStart(), 'abstract ')];
    }),
} satisfies Record<string, Mutator>;
