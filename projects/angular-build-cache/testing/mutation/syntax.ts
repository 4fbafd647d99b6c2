import ts from 'typescript';

export const isModule = (path: string): boolean => /\.[cm]?tsx?$/.test(path);

/** A file that is no module gives an empty tree. */
export const parse = (path: string, text: string): ts.SourceFile =>
  ts.createSourceFile(path, isModule(path) ? text : '', ts.ScriptTarget.Latest, true);

export function findAll<T extends ts.Node>(top: ts.Node, is: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (is(node)) found.push(node);
    node.forEachChild(visit);
  };
  visit(top);
  return found;
}

/** Like `findAll`, without what is local to a function's body. */
export const findVisible = <T extends ts.Node>(
  top: ts.Node,
  is: (node: ts.Node) => node is T,
): T[] => findAll(top, is).filter((node) => !ts.findAncestor(node, ts.isBlock));

export function nameOf(node: ts.Node): string | undefined {
  const { name } = node as ts.NamedDeclaration;
  return name && ts.isIdentifier(name) ? name.text : undefined;
}

export const modifierOf = (node: ts.Node, kind: ts.SyntaxKind): ts.Modifier | undefined =>
  ts.canHaveModifiers(node) ? ts.getModifiers(node)?.find((it) => it.kind === kind) : undefined;

/** The calls of the decorators that have one of these names. */
export const decoratorCalls = (top: ts.Node, names: readonly string[]): ts.CallExpression[] =>
  findAll(top, ts.isDecorator)
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression)
    .filter((call) => names.includes(call.expression.getText()));

export const fieldsNamed = (top: ts.Node, ...names: string[]): ts.PropertyAssignment[] =>
  findAll(top, ts.isPropertyAssignment).filter((field) => names.includes(nameOf(field) ?? ''));

/** The statements at the top of a file that declare a name, each with the first that it declares. */
export function declarationsOf(file: ts.SourceFile): { statement: ts.Statement; name: string }[] {
  return file.statements.flatMap((statement) => {
    const name = nameOf(
      ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement,
    );
    return name ? { statement, name } : [];
  });
}

export const isExported = (statement: ts.Statement): boolean =>
  !!modifierOf(statement, ts.SyntaxKind.ExportKeyword) &&
  !modifierOf(statement, ts.SyntaxKind.DefaultKeyword);
