import ts from 'typescript';

export interface Excerpt {
  /** In order. What lies between two must not change how they are parsed. */
  readonly parts: readonly ts.TextRange[];
  /** Text of its own that goes before them. */
  readonly head?: string;
}

/** Parses some parts of a text, without JSDoc. Their nodes get the positions that they have in the whole. */
export function parseExcerpt(
  path: string,
  text: string,
  { parts, head = '' }: Excerpt,
  how: ts.CreateSourceFileOptions,
): ts.SourceFile {
  const excerpt = head + parts.map(({ pos, end }) => text.slice(pos, end)).join('');
  const jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  const file = ts.createSourceFile(path, excerpt, { ...how, jsDocParsingMode });
  moveAll(file, positionsIn(parts, head.length));
  file.text = text;
  return file;
}

/** The parts of a range that lie between its gaps, which are in order. */
export function without(range: ts.TextRange, gaps: readonly ts.TextRange[]): ts.TextRange[] {
  const parts: ts.TextRange[] = [];
  let { pos } = range;
  for (const gap of gaps) {
    parts.push({ pos, end: gap.pos });
    pos = gap.end;
  }
  return [...parts, { pos, end: range.end }];
}

/** Each position in a tree is the end of a token, so one between two parts belongs to the first. */
function positionsIn(parts: readonly ts.TextRange[], start: number): (position: number) => number {
  const lengthOf = (index: number): number => parts[index].end - parts[index].pos;
  let index = 0;
  // From the last answer on, as the questions come in the order of the text.
  return (position) => {
    while (index > 0 && position <= start) start -= lengthOf(--index);
    while (position > start + lengthOf(index)) start += lengthOf(index++);
    return parts[index].pos + position - start;
  };
}

function moveAll(file: ts.SourceFile, positionOf: (position: number) => number): void {
  const visit = (node: ts.Node): void => {
    const range: ts.TextRange = node;
    range.pos = positionOf(range.pos);
    ts.forEachChild(node, visit, visitAll);
    range.end = positionOf(range.end);
  };
  const visitAll = (nodes: ts.NodeArray<ts.Node>): void => {
    const range: ts.TextRange = nodes;
    range.pos = positionOf(range.pos);
    nodes.forEach(visit);
    range.end = positionOf(range.end);
  };
  visit(file);
}
