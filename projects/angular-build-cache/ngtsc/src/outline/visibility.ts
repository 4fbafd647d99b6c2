import ts from 'typescript';
import { contains, declaredBy, hasModifier, isImportCall, walk } from '../syntax';

// Which parts of a declaration other files can see. What is doubtful counts as seen.

/** It adds nothing to a type but what is inferred from it. */
export function isOutsideType(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isDecorator(node) || ts.isClassStaticBlockDeclaration(node) || isBody(node)) return true;
  if (ts.isExportAssignment(parent)) return node === parent.expression;
  if (ts.isEnumMember(parent) || (parent as ts.VariableDeclaration).initializer !== node)
    return false;
  // TypeScript folds a constant into other files' enums and template literals, whatever its type.
  return !(ts.isVariableDeclaration(parent) && !parent.type && isFoldable(node));
}

/** Angular's evaluator does not look at it. */
export function isOutsideValue(node: ts.Node): boolean {
  if (ts.isDecorator(node) || isImportCall(node) || ts.isInterfaceDeclaration(node.parent))
    return true;
  if (ts.isClassElement(node) && ts.isClassLike(node.parent))
    return !hasModifier(node, ts.ModifierFlags.Static);
  // It runs a function whose body is one `return`.
  return (
    isBody(node) &&
    ts.isBlock(node) &&
    !(node.statements.length === 1 && ts.isReturnStatement(node.statements[0]))
  );
}

/** No inferred type can depend on the names in it. */
export function isOutsideInference(node: ts.Node): boolean {
  if (ts.isDecorator(node)) return true;
  if (!isBody(node)) return false;
  const owner = node.parent as ts.FunctionLikeDeclaration;
  return ts.isConstructorDeclaration(owner)
    ? !owner.parent.members.some(isTypedByAssignment)
    : !infersResult(owner);
}

/** The places in a declaration whose types are not written down. */
export function inferredPlacesIn(declaration: ts.Node, without?: ReadonlySet<ts.Node>): ts.Node[] {
  const places: ts.Node[] = [];
  walk(declaration, (node) => {
    if (node !== declaration && (without?.has(node) || isOutsideType(node))) return false;
    if (isInferred(node)) places.push(node);
    return true;
  });
  return places;
}

function isInferred(node: ts.Node): boolean {
  if (ts.isVariableDeclaration(node))
    return !ts.isIdentifier(node.name) || (!node.type && !!node.initializer) || mayServeAsKey(node);
  if (ts.isEnumMember(node)) return mayBeComputed(node);
  if (ts.isPropertyDeclaration(node))
    return !node.type && (!!node.initializer || !node.getSourceFile().isDeclarationFile);
  if (mayBeNarrowed(node)) return !node.getSourceFile().isDeclarationFile;
  if (ts.isExportAssignment(node) || hasExpando(node)) return true;
  if (!ts.isFunctionLike(node) || !('body' in node) || !node.body) return false;
  return (
    infersResult(node) ||
    node.parameters.some(
      ({ type, initializer, name }) => !type && (initializer || !ts.isIdentifier(name)),
    )
  );
}

/** `bag[KEY]` narrows as `bag.name` does if the constant's initializer is a literal, whatever its annotation. */
export function mayServeAsKey(node: ts.VariableDeclaration): boolean {
  const { type, initializer: it } = node;
  if (!type || !it || !(ts.getCombinedNodeFlags(node) & ts.NodeFlags.Constant)) return false;
  return !(
    ts.isObjectLiteralExpression(it) ||
    ts.isArrayLiteralExpression(it) ||
    ts.isFunctionLike(it)
  );
}

/** Such a member serves as a key in the same way, by the type of its initializer. */
const mayBeComputed = ({ initializer: it }: ts.EnumMember): boolean =>
  !!it && contains(it, ts.isIdentifier) && !it.getSourceFile().isDeclarationFile;

/** An expression among types. Even a variable whose type is written may have a narrower one there. */
function mayBeNarrowed(node: ts.Node): boolean {
  if (ts.isComputedPropertyName(node)) return !ts.isLiteralExpression(node.expression);
  if (!ts.isExpressionWithTypeArguments(node)) return ts.isTypeQueryNode(node);
  const { expression: base, parent } = node;
  if (
    !ts.isHeritageClause(parent) ||
    parent.token !== ts.SyntaxKind.ExtendsKeyword ||
    !ts.isClassLike(parent.parent)
  )
    return false;
  const file = node.getSourceFile();
  if (file.isDeclarationFile) return false;
  if (!ts.isIdentifier(base) || parent.parent.parent !== file) return true;
  const variables = file.statements.filter(ts.isVariableStatement).flatMap(declaredBy);
  return variables.some(([name]) => name === base.text) || hasControlFlow(file);
}

/** Outside of functions, a statement that declares nothing may narrow even an import. */
const hasControlFlow = (node: ts.Node): boolean =>
  (node.kind > ts.SyntaxKind.VariableStatement && node.kind <= ts.SyntaxKind.LastStatement) ||
  (!ts.isFunctionLike(node) && !!ts.forEachChild(node, hasControlFlow));

const expandos = new WeakMap<ts.SourceFile, Set<string>>();

/** An assignment such as `format.width = 2` declares a property of a function. */
export function hasExpando(node: ts.Node): boolean {
  if (!ts.isFunctionDeclaration(node) || !node.name) return false;
  const file = node.getSourceFile();
  if (!expandos.has(file)) {
    const names = new Set<string>();
    walk(file, (it) => {
      if (!ts.isBinaryExpression(it) || it.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return;
      let owner = it.left;
      while (ts.isPropertyAccessExpression(owner) || ts.isElementAccessExpression(owner))
        owner = owner.expression;
      if (owner !== it.left && ts.isIdentifier(owner)) names.add(owner.text);
    });
    expandos.set(file, names);
  }
  return expandos.get(file)!.has(node.name.text);
}

const isBody = (node: ts.Node): boolean =>
  ts.isFunctionLike(node.parent) && (node.parent as ts.FunctionLikeDeclaration).body === node;

/** TypeScript infers the type of such a property from the constructor. */
export const isTypedByAssignment = (member: ts.ClassElement): boolean =>
  ts.isPropertyDeclaration(member) && !member.type && !member.initializer;

function infersResult(owner: ts.FunctionLikeDeclaration): boolean {
  if (owner.type || ts.isConstructorDeclaration(owner) || ts.isSetAccessor(owner)) return false;
  // Any other function that only throws returns `never`.
  const isDeclared = ts.isFunctionDeclaration(owner) || ts.isClassLike(owner.parent);
  const returns = (node: ts.Node): boolean =>
    ts.isReturnStatement(node)
      ? node.expression !== undefined
      : !ts.isFunctionLike(node) && !!ts.forEachChild(node, returns);
  return !isDeclared || !!owner.asteriskToken || ts.isGetAccessor(owner) || returns(owner.body!);
}

function isFoldable(node: ts.Node): boolean {
  if (ts.isBinaryExpression(node)) return isFoldable(node.left) && isFoldable(node.right);
  if (ts.isPrefixUnaryExpression(node)) return isFoldable(node.operand);
  if (ts.isTemplateExpression(node))
    return node.templateSpans.every(({ expression }) => isFoldable(expression));
  if (
    ts.isParenthesizedExpression(node) ||
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node)
  ) {
    return isFoldable(node.expression);
  }
  return ts.isIdentifier(node) || ts.isStringLiteralLike(node) || ts.isNumericLiteral(node);
}
