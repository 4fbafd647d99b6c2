import type TypeScript from 'typescript';
import { loadTypeScript } from '../../compiler/peers';

// TypeScript orders a union by when it first met each member, which differs between a part of a
// program and the whole. These functions tell such a difference from any other.

const QUOTED = /'((?:"(?:[^"\\]|\\.)*"|[^'])*)'/g;
/** How a message shortens a long type. */
const LEFT_OUT = /\.\.\. (\d+) more \.\.\./g;
const LEFT_OUT_NAME = /^\$more(\d+);?$/;
const MISSING_KEYS =
  /(?<=missing the following properties from type '.*': )(.*?)(?:, and (\d+) more\.)?$/;

/** Whether two declaration files are the same but for the order in unions and in object types. */
export function areDeclarationsAlike(a: string, b: string): boolean {
  return inOneOrder(a) === inOneOrder(b);
}

/** The same for two messages of the compiler. */
export function areMessagesAlike(a: string, b: string): boolean {
  const [left, right] = [a.split('\n'), b.split('\n')];
  const first = left.findIndex((line, index) => line !== right[index]);
  if (first < 0 || first >= right.length) return a === b;
  // The lines below go into the first member that does not fit, which is another in another order.
  return lineInOneOrder(left[first]) === lineInOneOrder(right[first]);
}

function lineInOneOrder(line: string): string {
  return line
    .replace(MISSING_KEYS, (_, list: string, more?: string) => {
      const keys = list.split(', ');
      return more ? `${keys.length + Number(more)} keys` : keys.sort().join(', ');
    })
    .replace(QUOTED, (_, type: string) => {
      // Most quotes are names, in which even a space counts.
      if (!/ \| |; /.test(type)) return `'${type}'`;
      const parsable = type.replace(LEFT_OUT, '$$more$1').replace(/\.\.\.(?=[;>\]])/g, '$$rest');
      return `'${inOneOrder(`type T = ${parsable}`)}'`;
    });
}

/** The tokens and comments of a text, sorted where a union decides their order. */
function inOneOrder(text: string): string {
  const ts = loadTypeScript();
  const file = ts.createSourceFile('types.d.ts', text, ts.ScriptTarget.Latest);
  const isKey = (member: TypeScript.Node): boolean => ts.isPropertySignature(member);
  const print = (node: TypeScript.Node): string => {
    if (ts.isUnionTypeNode(node)) return `(${unordered(node.types.map(print))})`;
    // The order of signatures decides between overloads, so only keys may move.
    if (ts.isTypeLiteralNode(node) && node.members.length > 1 && node.members.every(isKey)) {
      return `{${unordered(node.members.map(print))}}`;
    }
    const children = ts.isJSDoc(node) ? [] : node.getChildren(file);
    return children.length > 0 ? children.map(print).join('') : `${node.getFullText(file).trim()} `;
  };
  try {
    return print(file);
  } catch {
    // What a message quotes need not be a type.
    return text;
  }
}

/** A shortened list shows other members in another order, so only its length can be compared. */
function unordered(members: string[]): string {
  const leftOut = members.flatMap((it) => LEFT_OUT_NAME.exec(it.replaceAll(' ', ''))?.[1] ?? []);
  if (leftOut.length === 0) return members.sort().join('| ');
  return `${members.length - 1 + Number(leftOut[0])} members`;
}
