import ts from 'typescript';
import type { Dice } from '../dice';
import { findAll, findVisible } from '../syntax';
import { insert, remove, removeFromList, replace, type TextEdit } from '../text-edits';
import type { Mutator } from './mutator';
import { sitesAt } from './sites';
import { anyType, anyValue, FITS_ALL, otherType } from './snippets';

type Variable = ts.PropertyDeclaration | ts.PropertySignature | ts.VariableDeclaration;
type Callable =
  | ts.FunctionDeclaration
  | ts.MethodDeclaration
  | ts.MethodSignature
  | ts.GetAccessorDeclaration
  | ts.ArrowFunction;

const isVariable = (node: ts.Node): node is Variable =>
  ts.isPropertyDeclaration(node) || ts.isPropertySignature(node) || ts.isVariableDeclaration(node);

const isCallable = (node: ts.Node): node is Callable =>
  ts.isFunctionDeclaration(node) ||
  ts.isMethodDeclaration(node) ||
  ts.isMethodSignature(node) ||
  ts.isGetAccessor(node) ||
  (ts.isArrowFunction(node) && !!tokenOf(node, ts.SyntaxKind.CloseParenToken));

const takesParameters = (node: ts.Node): node is Callable | ts.ConstructorDeclaration =>
  (isCallable(node) && !ts.isGetAccessor(node)) || ts.isConstructorDeclaration(node);

const isLiteral = (node: ts.Node): node is ts.StringLiteral | ts.NumericLiteral =>
  ts.isStringLiteral(node) || ts.isNumericLiteral(node);

const tokenOf = (node: ts.Node, kind: ts.SyntaxKind): ts.Node | undefined =>
  node.getChildren().find((child) => child.kind === kind);

const initializerOf = (node: ts.Node): ts.Expression | undefined =>
  (node as { initializer?: ts.Expression }).initializer;

const bodyOf = (node: ts.Node): ts.Node | undefined => (node as { body?: ts.Node }).body;

const valuesOf = (file: ts.SourceFile): ts.Expression[] =>
  [...findVisible(file, isVariable), ...findVisible(file, ts.isEnumMember)].flatMap(
    (node) => initializerOf(node) ?? [],
  );

const withPlainType = <T extends { type?: ts.TypeNode }>(nodes: T[]): T[] =>
  nodes.filter(({ type }) => type && !ts.isTypePredicateNode(type));

const dropType = (node: Variable | Callable): TextEdit[] => [
  { ...remove(node.type!), start: tokenOf(node, ts.SyntaxKind.ColonToken)!.pos },
];

function retype(node: Variable | Callable, dice: Dice): TextEdit[] {
  const [initializer, body] = [initializerOf(node), bodyOf(node)];
  const edits = [replace(node.type!, otherType(node.type!, dice))];
  if (dice.oneIn(3)) return edits;
  if (initializer) edits.push(replace(initializer, FITS_ALL));
  if (body) edits.push(replace(body, `{ return ${FITS_ALL}; }`));
  return edits;
}

function changeParameter(parameter: ts.ParameterDeclaration, dice: Dice): TextEdit {
  const { type, questionToken, name, parent } = parameter;
  return dice.pick([
    removeFromList(parameter, parent.parameters),
    questionToken ? remove(questionToken) : insert(name.end, '?'),
    ...(type ? [replace(type, otherType(type, dice)), replace(type, anyType(dice))] : []),
  ]);
}

export const SIGNATURE_MUTATORS = {
  'retype a property or a variable': ({ file, dice }) =>
    sitesAt(withPlainType(findVisible(file, isVariable)), (node) => retype(node, dice)),

  'drop the type of a property or a variable': ({ file }) =>
    sitesAt(withPlainType(findVisible(file, isVariable)).filter(initializerOf), dropType),

  'replace an initializer': ({ file, dice }) =>
    sitesAt(valuesOf(file), (value) => [replace(value, anyValue(dice))]),

  'change a literal in an initializer': ({ file }) =>
    sitesAt(
      valuesOf(file).flatMap((value) => findAll(value, isLiteral)),
      (literal) => [
        ts.isStringLiteral(literal) ? insert(literal.end - 1, 'x') : replace(literal, '41'),
      ],
    ),

  'change a return type': ({ file, dice }) =>
    sitesAt(withPlainType(findVisible(file, isCallable)), (node) => retype(node, dice)),

  'drop a return type': ({ file }) =>
    sitesAt(
      findVisible(file, isCallable).filter((node) => node.type && bodyOf(node)),
      dropType,
    ),

  'add a return type': ({ file, dice }) =>
    sitesAt(
      findVisible(file, isCallable).filter(({ type }) => !type),
      (node) => [insert(tokenOf(node, ts.SyntaxKind.CloseParenToken)!.end, `: ${anyType(dice)}`)],
    ),

  'change what a body returns': ({ file, dice }) =>
    sitesAt(findVisible(file, isCallable).filter(bodyOf), (node) => [
      replace(bodyOf(node)!, `{ return ${node.type ? FITS_ALL : anyValue(dice)}; }`),
    ]),

  'add a parameter': ({ file, dice }) =>
    sitesAt(findVisible(file, takesParameters), ({ parameters }) => {
      const comma = parameters.length > 0 && !parameters.hasTrailingComma ? ', ' : '';
      const mark = dice.pick(['', '?']);
      return [insert(parameters.end, `${comma}added${parameters.length}${mark}: ${anyType(dice)}`)];
    }),

  'change a parameter': ({ file, dice }) =>
    sitesAt(
      findVisible(file, takesParameters).flatMap(({ parameters }) => [...parameters]),
      (parameter) => [changeParameter(parameter, dice)],
    ),
} satisfies Record<string, Mutator>;
