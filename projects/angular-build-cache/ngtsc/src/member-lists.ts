/** The text between the braces of a class or an interface. */
export interface MemberList {
  readonly pos: number;
  readonly end: number;
}

const HEAD = /^(?:export |declare |abstract )*(?:class|interface) (?:[^{}"'`/]|"\w*"|'\w*')*\{/;
const COMMENT = /\/\*[^]*?\*\/|\/\/.*/;
const STRING = /"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'/;
const TOKEN = [HEAD, COMMENT, STRING, /[{}`/]/].map(({ source }) => source).join('|');
/** Up to the end of a template literal, or to its next substitution. */
const TEMPLATE_PART = /(?:\\[^]|\$(?!\{)|[^`\\$])*(?:`|\$\{)/y;

/**
 * Finds the members of top-level classes and interfaces in typings without errors of syntax, in a
 * small part of the time that TypeScript's scanner takes. It leaves out those that are laid out in an
 * unusual way, and all if it meets what may be a regular expression.
 */
export function memberListsIn(text: string): MemberList[] {
  const lists: MemberList[] = [];
  const open: { token: string; pos: number }[] = [];
  const tokens = new RegExp(TOKEN, 'gm');
  for (let match; (match = tokens.exec(text));) {
    const [token] = match;
    if (token === '/') return [];
    if (token.endsWith('{') && !token.startsWith('//')) open.push({ token, pos: tokens.lastIndex });
    const closed = token === '}' ? open.pop() : undefined;
    if (token === '`' || closed?.token === '${') {
      TEMPLATE_PART.lastIndex = tokens.lastIndex;
      const part = TEMPLATE_PART.exec(text);
      if (!part) return [];
      tokens.lastIndex = TEMPLATE_PART.lastIndex;
      if (part[0].endsWith('{')) open.push({ token: '${', pos: tokens.lastIndex });
    } else if (closed && open.length === 0 && opensMembers(closed.token)) {
      lists.push({ pos: closed.pos, end: match.index });
    }
  }
  return lists;
}

/** In `class List<T extends {`, the brace is that of a type. */
const opensMembers = (head: string): boolean =>
  head !== '{' && head.split('<').length === head.split(/(?<!=)>/).length;
