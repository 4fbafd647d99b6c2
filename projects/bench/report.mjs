// Shows the rows of the benchmark as Markdown tables. A table has a head, and a line for each row.
/** @import { Commit, Comparison, Table } from './types' */

/** @type {(ratio: number) => string} */
export const times = (ratio) => `${ratio.toFixed(ratio < 2 ? 2 : 1)}x`;

/** @type {(value: number | undefined, unit?: string) => string} */
const figure = (value, unit = '') =>
  value === undefined ? '' : `${Math.round(value).toLocaleString('en')} ${unit}`.trim();

/** @type {(cells: string[]) => string} */
const lineOf = (cells) => `| ${cells.join(' | ')} |`;

/** @type {(first: string, ...rest: string[]) => string} */
const headOf = (first, ...rest) =>
  `${lineOf([first, ...rest])}\n${lineOf(['---', ...rest.map(() => '--:')])}`;

/** @type {(name: string, base: number, ours: number) => Comparison} */
export const speedRow = (name, base, ours) => ({
  name,
  base,
  ours,
  unit: 'ms',
  ratio: `${times(base / ours)} as fast`,
});

/** @type {(name: string, base: number, ours: number, unit: string) => Comparison} */
export const sizeRow = (name, base, ours, unit) => ({
  name,
  base,
  ours,
  unit,
  ratio: `${times(ours / base)} as ${unit === 'ms' ? 'long' : 'much'}`,
});

/**
 * For rows of `speedRow` and `sizeRow`, with the titles of their two figures.
 * @type {(...titles: string[]) => Table<Comparison>}
 */
export const comparisonTable = (...titles) => ({
  head: headOf('Case', ...titles, 'Ratio'),
  line: ({ name, base, ours, unit, ratio }) =>
    lineOf([name, figure(base, unit), figure(ours, unit), ratio]),
});

/** @type {(row: Commit) => number} */
export const speedUpOf = ({ run, ngc }) => ngc.milliseconds / run.milliseconds;

/** @type {Table<Commit>} */
export const COMMIT_TABLE = {
  head: headOf(
    'Commit',
    'Time',
    'Speed to `ngc`',
    'Compiled',
    'Checked',
    'Peak memory',
    'Memory to `ngc`',
  ),
  line: (row) =>
    lineOf([
      row.name,
      figure(row.run.milliseconds, 'ms'),
      times(speedUpOf(row)),
      figure(row.compiled),
      figure(row.checked),
      figure(row.run.megabytes, 'MB'),
      times(row.run.megabytes / row.ngc.megabytes),
    ]),
};
