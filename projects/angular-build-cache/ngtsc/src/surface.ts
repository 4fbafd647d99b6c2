import ts from 'typescript';

/**
 * The text of a file without the parts that no other file can see: most function bodies, and inline
 * templates and styles, whose effect on others is in the analysis. What is doubtful stays in.
 */
export function surfaceOf(file: ts.SourceFile): string {
  // In JavaScript, assignments in any body can declare members.
  if (file.isDeclarationFile || !/\.[cm]?tsx?$/.test(file.fileName)) return file.text;
  const kept: string[] = [];
  let position = 0;
  const visit = (node: ts.Node): void => {
    if (isHiddenBody(node) || isInlineResource(node)) {
      kept.push(file.text.slice(position, node.pos));
      position = node.end;
    } else {
      ts.forEachChild(node, visit);
    }
  };
  visit(file);
  return [...kept, file.text.slice(position)].join('\0');
}

function isHiddenBody(node: ts.Node): boolean {
  if (!ts.isBlock(node)) return false;
  const owner = node.parent;
  const isFunction = ts.isFunctionDeclaration(owner) || ts.isMethodDeclaration(owner);
  if (ts.isConstructorDeclaration(owner)) {
    if (owner.parent.members.some(isTypedByAssignment)) return false;
  } else if (isFunction || ts.isAccessor(owner)) {
    // Angular runs a function or static method whose body is one `return`.
    if (isStaticOrFunction(owner) && node.statements.length === 1) {
      if (ts.isReturnStatement(node.statements[0])) return false;
    }
    if (!owner.type && (owner.asteriskToken || !isSurelyVoid(owner, node))) return false;
  } else {
    return false;
  }
  // An NgModule in here could declare a component of another file.
  return !contains(node, ts.isDecorator);
}

const isStaticOrFunction = (node: ts.FunctionLikeDeclaration): boolean =>
  ts.isFunctionDeclaration(node) || !!(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static);

/** TypeScript infers the type of such a property from the constructor. */
const isTypedByAssignment = (member: ts.ClassElement): boolean =>
  ts.isPropertyDeclaration(member) && !member.type && !member.initializer;

function isSurelyVoid(owner: ts.FunctionLikeDeclaration, body: ts.Block): boolean {
  // A method of an object literal that only throws returns `never`.
  if (ts.isObjectLiteralExpression(owner.parent)) return false;
  const returns = (node: ts.Node): boolean =>
    ts.isReturnStatement(node)
      ? node.expression !== undefined
      : !ts.isFunctionLike(node) && !!ts.forEachChild(node, returns);
  return !returns(body);
}

function isInlineResource(node: ts.Node): boolean {
  const isText =
    ts.isStringLiteralLike(node) ||
    (ts.isArrayLiteralExpression(node) && node.elements.every(ts.isStringLiteralLike));
  if (!isText || !ts.isPropertyAssignment(node.parent)) return false;
  const { name, initializer, parent: literal } = node.parent;
  const call = literal.parent;
  return (
    initializer === node &&
    ts.isIdentifier(name) &&
    (name.text === 'template' || name.text === 'styles') &&
    ts.isCallExpression(call) &&
    ts.isDecorator(call.parent)
  );
}

export function contains(node: ts.Node, matches: (node: ts.Node) => boolean): boolean {
  return matches(node) || !!ts.forEachChild(node, (child) => contains(child, matches));
}
