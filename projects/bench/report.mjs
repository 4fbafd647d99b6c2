// Shows the rows of the benchmark as Markdown tables. A table has a head, and a line for each row.
export const times = (ratio) => `${ratio.toFixed(ratio < 2 ? 2 : 1)}x`;

const figure = (value, unit = '') =>
  value === undefined ? '' : `${Math.round(value).toLocaleString('en')} ${unit}`.trim();

const lineOf = (cells) => `| ${cells.join(' | ')} |`;

const headOf = (first, ...rest) =>
  `${lineOf([first, ...rest])}\n${lineOf(['---', ...rest.map(() => '--:')])}`;

export const speedRow = (name, base, ours) => ({
  name,
  base,
  ours,
  unit: 'ms',
  ratio: `${times(base / ours)} as fast`,
});

export const sizeRow = (name, base, ours, unit) => ({
  name,
  base,
  ours,
  unit,
  ratio: `${times(ours / base)} as ${unit === 'ms' ? 'long' : 'much'}`,
});

/** For rows of `speedRow` and `sizeRow`, with the titles of their two figures. */
export const comparisonTable = (...titles) => ({
  head: headOf('Case', ...titles, 'Ratio'),
  line: ({ name, base, ours, unit, ratio }) =>
    lineOf([name, figure(base, unit), figure(ours, unit), ratio]),
});

export const speedUpOf = ({ run, ngc }) => ngc.milliseconds / run.milliseconds;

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
