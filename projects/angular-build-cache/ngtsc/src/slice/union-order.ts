import ts from 'typescript';

/**
 * A part of a declaration file with its unions in one order, and likewise the keys that follow a union.
 * TypeScript orders them by when it first met each type, which is no reason to compile.
 */
export function withoutUnionOrder(root: ts.Node, unorderedKeys: () => ReadonlySet<string>): string {
  const { text } = root.getSourceFile();
  let keys: ReadonlySet<string> | undefined;
  const isUnordered = ({ name }: ts.TypeElement): boolean =>
    !!name && 'text' in name && (keys ??= unorderedKeys()).has(name.text);

  const write = (node: ts.Node): string => {
    if (ts.isUnionTypeNode(node))
      return `(${node.types
        .map((it) => write(it).trim())
        .sort()
        .join('|')})`;
    if (ts.isTypeLiteralNode(node)) {
      const loose = node.members.filter(isUnordered).map(write).sort();
      return `{${node.members.map((it) => (isUnordered(it) ? loose.shift() : write(it))).join('')}}`;
    }
    let [written, position] = ['', node.pos];
    ts.forEachChild(node, (child) => {
      written += text.slice(position, child.pos) + write(child);
      position = child.end;
    });
    return written + text.slice(position, node.end);
  };
  return write(root);
}
