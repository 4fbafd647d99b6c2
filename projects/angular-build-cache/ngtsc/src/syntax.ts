import ts from 'typescript';

export function contains(node: ts.Node, matches: (node: ts.Node) => boolean): boolean {
  return matches(node) || !!ts.forEachChild(node, (child) => contains(child, matches));
}

/** Visits a node and, where `visit` does not return `false`, what is in it. */
export function walk(node: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  if (visit(node) !== false) ts.forEachChild(node, (child) => walk(child, visit));
}

export const hasModifier = (node: ts.Node, flag: ts.ModifierFlags): boolean =>
  !!(ts.getCombinedModifierFlags(node as ts.Declaration) & flag);

export const isImportCall = (node: ts.Node): boolean =>
  ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;

/** `declare global` or `declare module 'name'`. */
export const isAugmentation = (node: ts.Node): node is ts.ModuleDeclaration =>
  ts.isModuleDeclaration(node) &&
  (ts.isStringLiteral(node.name) || !!(node.flags & ts.NodeFlags.GlobalAugmentation));

/** The names that a top-level statement declares, each with the node that does so. */
export function declaredBy(statement: ts.Statement): [name: string, node: ts.Node][] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap((node) =>
      boundBy(node).map(({ name }): [string, ts.Node] => [name.getText(), node]),
    );
  }
  if (ts.isExportAssignment(statement)) {
    return ts.isIdentifier(statement.expression) ? [] : [['default', statement]];
  }
  const declares =
    ts.isClassDeclaration(statement) ||
    ts.isFunctionDeclaration(statement) ||
    ts.isInterfaceDeclaration(statement) ||
    ts.isTypeAliasDeclaration(statement) ||
    ts.isEnumDeclaration(statement) ||
    (ts.isModuleDeclaration(statement) && !isAugmentation(statement)) ||
    (ts.isImportEqualsDeclaration(statement) &&
      !ts.isExternalModuleReference(statement.moduleReference));
  return declares ? [[statement.name?.text ?? 'default', statement]] : [];
}

/** A file's top-level declarations by name. Several nodes share one where they merge or overload. */
export function declarationsOf(file: ts.SourceFile): Map<string, ts.Node[]> {
  const declarations = new Map<string, ts.Node[]>();
  for (const [name, node] of file.statements.flatMap(declaredBy)) {
    declarations.set(name, [...(declarations.get(name) ?? []), node]);
  }
  return declarations;
}

/** The name of the top-level declaration that contains a node; '' if it is in some other statement. */
export function topLevelNameOf(node: ts.Node): string {
  const statement = ts.findAncestor(node, ({ parent }) => !!parent && ts.isSourceFile(parent));
  const holders = (statement ? declaredBy(statement as ts.Statement) : []).filter(
    ([, holder]) => holder.pos <= node.pos && node.end <= holder.end,
  );
  const own = ts.isBindingElement(node) && holders.find(([name]) => name === node.name.getText());
  return (own || holders[0])?.[0] ?? '';
}

type Binder = ts.VariableDeclaration | ts.BindingElement;

/** The variable itself, or each that its pattern binds. */
export function boundBy(node: Binder): Binder[] {
  if (ts.isIdentifier(node.name)) return [node];
  return [...node.name.elements].flatMap((it) => (ts.isBindingElement(it) ? boundBy(it) : []));
}

export function targetOf(symbol: ts.Symbol, checker: ts.TypeChecker): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The names that a file imports or re-exports. */
export function aliasesIn(file: ts.SourceFile, checker: ts.TypeChecker): ts.Symbol[] {
  const aliases: ts.Symbol[] = [];
  const visit = (node: ts.Node): void => {
    const isAlias = ts.isImportOrExportSpecifier(node) || ts.isImportClause(node);
    const symbol = isAlias && node.name && checker.getSymbolAtLocation(node.name);
    if (symbol) aliases.push(symbol);
    ts.forEachChild(node, visit);
  };
  file.statements
    .filter((it) => ts.isImportDeclaration(it) || ts.isExportDeclaration(it))
    .forEach(visit);
  return aliases;
}

/** Angular's own packages count as whole files, as the code that it writes uses more of them than a module names. */
export const isOfAngular = (path: string): boolean => path.includes('/node_modules/@angular/');
