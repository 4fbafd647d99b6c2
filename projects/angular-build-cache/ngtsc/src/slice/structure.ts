import { CannotSlice, subjectOf } from 'angular-build-cache/internal';
import ts from 'typescript';
import { targetOf } from '../syntax';

/** Far more than any module has; it stops a walk that strayed into the whole compiler. */
const MAX_PARTS = 2_000_000;

export interface StructureContext {
  readonly root: string;
  readonly file: ts.SourceFile;
  readonly checker: ts.TypeChecker;
  /** `holder` is the name of the field that has the value, or the list that it is in. */
  fieldsOf(value: object, holder: string): [string, unknown][];
  /** Gives a fingerprint of the text of a file that syntax is copied from. */
  copiesFrom(file: ts.SourceFile): string;
}

/**
 * Writes out data of Angular's analysis so that equal text means equal output for `context.file`,
 * given that the file's own text is the same. It has no absolute path.
 */
export function describeStructure(data: unknown, context: StructureContext): string {
  const { root, file, checker } = context;
  const parts: string[] = [];
  const open = new Set<object>();
  const rootPrefix = `${root}/`;

  const write = (value: unknown, holder = ''): void => {
    if (parts.length > MAX_PARTS) throw new CannotSlice('its analysis is too large to compare');
    if (typeof value === 'string') {
      const text = value.startsWith(rootPrefix) ? `\0${value.slice(root.length)}` : value;
      parts.push(`${text.length}:${text}`);
    } else if (typeof value !== 'object' || value === null) {
      parts.push(typeof value === 'function' ? 'function' : String(value));
    } else if (isNode(value)) {
      writeNode(value);
    } else if (open.has(value)) {
      parts.push('cycle');
    } else {
      open.add(value);
      parts.push(`${value.constructor?.name}(`);
      if (Array.isArray(value) || value instanceof Map || value instanceof Set) {
        for (const item of value) write(item, holder);
      } else {
        for (const [name, field] of context.fieldsOf(value, holder)) {
          parts.push(name);
          write(field, name);
        }
      }
      parts.push(')');
      open.delete(value);
    }
  };

  const writeNode = (node: ts.Node): void => {
    if (node.pos < 0 || node.flags & ts.NodeFlags.Synthesized || !node.parent) {
      parts.push(`node${node.kind}(`);
      if (!ts.isSourceFile(node)) {
        write((node as Partial<ts.LiteralLikeNode>).text);
        ts.forEachChild(node, (child) => void writeNode(child));
      }
      parts.push(')');
    } else if (node.getSourceFile() === file) {
      parts.push(`own${node.kind} ${node.pos} ${node.end}`);
    } else if (isDeclaration(node)) {
      // Its body is not emitted here, and must not count.
      write(node.name?.getText());
    } else {
      writeCopiedNode(node);
    }
  };

  /** Syntax of another file, such as a type, which Angular copies along with what it imports. */
  const writeCopiedNode = (node: ts.Node): void => {
    write(node.getText());
    // The copy keeps its place in that file, from which come source maps and even comments.
    write(`${node.pos} ${context.copiesFrom(node.getSourceFile())}`);
    const visit = (child: ts.Node): void => {
      const symbol = ts.isIdentifier(child) ? checker.getSymbolAtLocation(child) : undefined;
      if (symbol && symbol.flags & ts.SymbolFlags.Alias) {
        write(ts.findAncestor(symbol.declarations?.[0], ts.isImportDeclaration)?.getText());
      }
      const declaration = symbol && targetOf(symbol, checker).declarations?.[0];
      if (declaration) write(subjectOf(root, declaration.getSourceFile().fileName));
      ts.forEachChild(child, visit);
    };
    visit(node);
  };

  write(data);
  return parts.join(' ');
}

const isNode = (value: object): value is ts.Node =>
  typeof (value as ts.Node).kind === 'number' &&
  typeof (value as ts.Node).getSourceFile === 'function';

const isDeclaration = (node: ts.Node): node is ts.NamedDeclaration =>
  ts.isClassLike(node) ||
  ts.isFunctionDeclaration(node) ||
  ts.isClassElement(node) ||
  ts.isVariableDeclaration(node) ||
  ts.isEnumDeclaration(node);
