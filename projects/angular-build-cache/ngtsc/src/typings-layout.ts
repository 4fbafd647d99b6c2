import type ts from 'typescript';

/** The text between the braces of a top-level class, interface or type of a `var`. */
export interface MemberList extends Readonly<ts.TextRange> {
  readonly comments: readonly ts.TextRange[];
}

export interface TypingsLayout {
  readonly memberLists: readonly MemberList[];
  /** Those in no list. Only block comments that start a line count, as they part no tokens. */
  readonly comments: readonly ts.TextRange[];
}

const HEAD = /^(?:export |declare |abstract )*(?:class|interface) (?:[^{}"'`/]|"\w*"|'\w*')*\{/;
const VARIABLE = /^declare var \w+: \{/;
const COMMENT = /(?:^[ \t]*)?\/\*[^]*?\*\/|\/\/.*/;
const STRING = /"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'/;
const TOKEN = [HEAD, VARIABLE, COMMENT, STRING, /[{}`/]/].map(({ source }) => source).join('|');
/** Up to the end of a template literal, or to its next substitution. */
const TEMPLATE_PART = /(?:\\[^]|\$(?!\{)|[^`\\$])*(?:`|\$\{)/y;

/**
 * Goes through typings without errors of syntax, in a small part of the time that TypeScript's scanner
 * takes. It leaves out what is laid out in an unusual way, and gives up at what may be a regular
 * expression.
 */
export function layoutOf(text: string): TypingsLayout | undefined {
  const memberLists: MemberList[] = [];
  const comments: ts.TextRange[] = [];
  const open: { token: string; pos: number; commentsBefore: number }[] = [];
  const tokens = new RegExp(TOKEN, 'gm');
  for (let match; (match = tokens.exec(text));) {
    const [[token], pos, end] = [match, match.index, tokens.lastIndex];
    if (token === '/') return undefined;
    if (token.startsWith('//')) continue;
    // Pragmas at the top and the end of the file have positions that a comment would move.
    const isAmidCode = open.length + memberLists.length > 0 && end < text.length;
    if (token.endsWith('*/') && text[pos - 1] === '\n' && isAmidCode) comments.push({ pos, end });
    if (token.endsWith('{')) open.push({ token, pos: end, commentsBefore: comments.length });
    const closed = token === '}' ? open.pop() : undefined;
    if (token === '`' || closed?.token === '${') {
      TEMPLATE_PART.lastIndex = end;
      const part = TEMPLATE_PART.exec(text);
      if (!part) return undefined;
      tokens.lastIndex = TEMPLATE_PART.lastIndex;
      if (part[0].endsWith('{')) open.push({ token: '${', pos, commentsBefore: 0 });
    } else if (closed && open.length === 0 && enclosesMembers(closed.token, text[end])) {
      memberLists.push({
        pos: closed.pos,
        end: pos,
        comments: comments.splice(closed.commentsBefore),
      });
    }
  }
  return { memberLists, comments };
}

function enclosesMembers(head: string, next: string): boolean {
  // In `declare var a: { b: 1 } | C`, the braces are those of a part of its type.
  if (VARIABLE.test(head)) return next === ';';
  // In `class List<T extends {`, the brace is that of a type.
  return head !== '{' && head.split('<').length === head.split(/(?<!=)>/).length;
}
