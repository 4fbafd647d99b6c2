// TypeScript orders a union by when it first met each member, so a part of a program may print
// another order than the whole.
import ts from 'typescript';

/** The same text, but with the members of each union in one fixed order. */
export function sortUnionsInDeclarations(text: string): string {
  const file = ts.createSourceFile('unions.d.ts', text, ts.ScriptTarget.Latest);
  const print = (node: ts.Node, start = node.getStart(file)): string => {
    if (ts.isUnionTypeNode(node)) {
      return node.types
        .map((member) => print(member))
        .sort()
        .join(' | ');
    }
    let printed = '';
    let position = start;
    node.forEachChild((child) => {
      printed += text.slice(position, child.getStart(file)) + print(child);
      position = child.end;
    });
    return printed + text.slice(position, node.end);
  };
  return print(file, 0);
}

/** The same for the types that a message quotes. */
export const sortUnionsInMessage = (text: string): string =>
  text.replace(/(?<=^|\s)'([^'\n]* \| [^'\n]*)'/g, (_, type: string) => {
    const start = 'type T = ';
    // A message shortens a long type with dots, which do not parse.
    const parsable = type.replace(/\.\.\.(?=[;>\]])/g, 'rest');
    return `'${sortUnionsInDeclarations(start + parsable).slice(start.length)}'`;
  });
