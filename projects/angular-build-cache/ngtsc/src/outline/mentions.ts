import ts from 'typescript';
import { walk } from '../syntax';

/** The index of each module specifier among the file's references. */
export type Specifiers = ReadonlyMap<ts.Node, number>;

/** A name as mentions have it. That of an export can be any string. */
export const keyOf = (name: string): string =>
  name.replace(/[\s:*%]/g, (it) => `%${it.charCodeAt(0)};`);

/** Tells what the identifiers of one module stand for. A name that is shadowed counts all the same. */
export class MentionFinder {
  private readonly bindings = new Map<string, { mention: string; typeOnly: boolean }>();

  constructor(
    file: ts.SourceFile,
    private readonly specifiers: Specifiers,
    private readonly declared: ReadonlyMap<string, unknown>,
  ) {
    for (const statement of file.statements) this.bindImports(statement);
  }

  /** All that is imported by name, whether it is used or not. */
  get imported(): string[] {
    return [...this.bindings.values()].map(({ mention }) => mention.replace(/\*$/, ''));
  }

  isImportedAsType(name: string): boolean {
    return this.bindings.get(name)?.typeOnly ?? false;
  }

  exportOf(specifier: ts.Node, name: string): string {
    return `${this.specifiers.get(specifier) ?? -1}:${name}`;
  }

  /** The mentions in a node, but for the parts that `skips` accepts. */
  within(root: ts.Node, skips: (node: ts.Node) => boolean = () => false): string[] {
    const found: string[] = [];
    walk(root, (node) => {
      if (node !== root && skips(node)) return false;
      found.push(...this.at(node));
      return true;
    });
    return found;
  }

  /** What one token mentions. */
  at(node: ts.Node): string[] {
    if (ts.isIdentifier(node)) return isReference(node) ? this.ofIdentifier(node) : [];
    if (
      !ts.isStringLiteralLike(node) ||
      !this.specifiers.has(node) ||
      ts.isModuleDeclaration(node.parent)
    )
      return [];
    const type = node.parent.parent;
    let qualifier = ts.isImportTypeNode(type) ? type.qualifier : undefined;
    while (qualifier && ts.isQualifiedName(qualifier)) qualifier = qualifier.left;
    return [this.exportOf(node, qualifier ? keyOf(qualifier.text) : '*')];
  }

  ofIdentifier({ text, parent }: ts.Identifier): string[] {
    const own = this.declared.has(text) ? [text] : [];
    const imported = this.bindings.get(text)?.mention;
    if (imported === undefined) return own;
    const member = ts.isPropertyAccessExpression(parent)
      ? parent.name
      : ts.isQualifiedName(parent)
        ? parent.right
        : undefined;
    return [...own, member ? imported.replace(/\*$/, () => keyOf(member.text)) : imported];
  }

  private bindImports(statement: ts.Statement): void {
    const bind = (local: ts.Identifier, specifier: ts.Node, name: string): void => {
      const typeOnly = ts.isTypeOnlyImportDeclaration(local.parent);
      this.bindings.set(local.text, { mention: this.exportOf(specifier, name), typeOnly });
    };
    if (
      ts.isImportEqualsDeclaration(statement) &&
      ts.isExternalModuleReference(statement.moduleReference)
    ) {
      bind(statement.name, statement.moduleReference.expression, '*');
    }
    if (!ts.isImportDeclaration(statement) || !statement.importClause) return;
    const {
      moduleSpecifier,
      importClause: { name, namedBindings },
    } = statement;
    if (name) bind(name, moduleSpecifier, 'default');
    if (!namedBindings) return;
    if (ts.isNamespaceImport(namedBindings)) return bind(namedBindings.name, moduleSpecifier, '*');
    for (const { name: local, propertyName = local } of namedBindings.elements) {
      bind(local, moduleSpecifier, keyOf(propertyName.text));
    }
  }
}

/** As opposed to the name of a member or of something that is being declared. */
function isReference(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent) || ts.isExportSpecifier(parent)) return true;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  return (
    (parent as ts.NamedDeclaration).name !== node &&
    (parent as ts.BindingElement).propertyName !== node
  );
}
