const ASSIGNMENT =
  /^(?<start>[ \t]*(?:export[ \t]+)?NODE_OPTIONS[ \t]*=[ \t]*)(?:(?<quote>["'`])(?<quoted>[^]*?)(?<!\\)\k<quote>|(?<bare>(?:[^#\r\n]*[^#\s])?))/gm;

/** Of several, the last one counts. */
const assignmentIn = (text: string): RegExpExecArray | undefined =>
  [...text.matchAll(ASSIGNMENT)].at(-1);

/** What the text of a `.env` file sets `NODE_OPTIONS` to. */
export function nodeOptionsIn(text: string): string | undefined {
  const groups = assignmentIn(text)?.groups;
  return groups && (groups['quoted'] ?? groups['bare']);
}

/** Changes that value, and keeps its quotes and all around it. */
export function withNodeOptions(text: string, value: string): string {
  const match = assignmentIn(text);
  if (!match?.groups) return text;
  const { start, quote = '' } = match.groups;
  const after = text.slice(match.index + match[0].length);
  return text.slice(0, match.index) + start + quote + value + quote + after;
}

/** For `.env.build.local` or `.build.local.env`, `build`. Empty for a file that every task loads. */
export function scopeOfEnvFile(name: string): string | undefined {
  const match = /^\.env(\..+)?$|^(\..+)\.env$/.exec(name);
  return match ? (match[1] ?? match[2] ?? '').replace(/\.local$/, '').slice(1) : undefined;
}
