import type ts from 'typescript';

export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

export const insert = (at: number, text: string): TextEdit => ({ start: at, end: at, text });

export const replace = (node: ts.Node, text: string): TextEdit => ({
  start: node.getStart(),
  end: node.end,
  text,
});

export const remove = (node: ts.Node): TextEdit => replace(node, '');

/** Takes the item's comma along. */
export function removeFromList(item: ts.Node, list: ts.NodeArray<ts.Node>): TextEdit {
  return { ...remove(item), end: list[list.indexOf(item) + 1]?.pos ?? list.end };
}

export const swap = (one: ts.Node, other: ts.Node): TextEdit[] => [
  replace(one, other.getText()),
  replace(other, one.getText()),
];

/** The edits must not overlap. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  return inOrder(edits).reduceRight(
    (result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end),
    text,
  );
}

/** The lines that the edits touch, before and after. */
export function diffOf(text: string, edits: readonly TextEdit[]): string {
  const hunks: { start: number; end: number; edits: TextEdit[] }[] = [];
  for (const edit of inOrder(edits)) {
    const start = text.slice(0, edit.start).lastIndexOf('\n') + 1;
    const end = `${text}\n`.indexOf('\n', edit.end);
    const last = hunks.at(-1);
    if (last && start <= last.end) Object.assign(last, { end, edits: [...last.edits, edit] });
    else hunks.push({ start, end, edits: [edit] });
  }
  return hunks
    .flatMap(({ start, end, edits }) => [
      `@@ line ${text.slice(0, start).split('\n').length}`,
      text.slice(start, end).replace(/^/gm, '-'),
      applyEdits(text.slice(0, end), edits).slice(start).replace(/^/gm, '+'),
    ])
    .join('\n');
}

const inOrder = (edits: readonly TextEdit[]): TextEdit[] =>
  [...edits].sort((one, other) => one.start - other.start || one.end - other.end);
