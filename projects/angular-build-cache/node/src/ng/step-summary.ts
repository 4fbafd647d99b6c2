import { appendFileSync } from 'node:fs';

/** As entities, which neither Markdown nor HTML takes for markup. */
const asText = (text: string): string =>
  text.replace(/[^\p{L}\p{N} ,.-]/gu, (it) => `&#${it.codePointAt(0)};`);

/** Adds a build to the page that GitHub Actions shows for a job. The first row has the headings. */
export function appendSummary(
  file: string,
  title: string,
  line: string,
  [headings, ...rows]: readonly (readonly string[])[],
): void {
  const rowOf = (cells: readonly string[]): string => `| ${cells.map(asText).join(' | ')} |`;
  const rule = `| --- |${' --: |'.repeat(headings.length - 1)}`;
  const table = [rowOf(headings), rule, ...rows.map(rowOf)].join('\n');
  appendFileSync(file, `\n### ${asText(title)}\n\n${asText(line)}\n\n${table}\n`);
}
