// Shows the rows of the benchmark: as lines of a Markdown table, and as a chart.

/** How many times faster than the peer, or for a bound, how many times larger. */
export const ratioOf = ({ peer, ours, atLeast }) => (atLeast ? peer / ours : ours / peer);

export const isMet = (row) =>
  row.atLeast ? ratioOf(row) >= row.atLeast : ratioOf(row) <= row.atMost;

const times = (ratio) => `${ratio.toFixed(ratio < 2 ? 2 : 1)}x`;

export const TABLE_HEAD =
  '| Case | Peer | Library | Ratio | Target |\n| --- | --: | --: | --: | --- |';

export function tableLine(row) {
  const figure = (value) => `${Math.round(value).toLocaleString('en')} ${row.unit}`;
  const target = row.atLeast ? `≥ ${row.atLeast}x` : `≤ ${row.atMost}x`;
  const cells = [row.name, figure(row.peer), figure(row.ours), times(ratioOf(row))];
  return `| ${cells.join(' | ')} | ${target}${isMet(row) ? '' : ', **missed**'} |`;
}

const COLOURS = ['#6a3fd6', '#0b8a7a'];
const [LEFT, TOP, ROW, BAR] = [290, 56, 34, 13];

/** An SVG of the speed-ups, a bar for each shape, on a logarithmic scale that grows from 1x. */
export function chartOf(rowsByShape) {
  const shapes = Object.entries(rowsByShape).map(([shape, rows]) => ({
    shape,
    rows: rows.filter(({ atLeast }) => atLeast),
  }));
  const height = TOP + shapes[0].rows.length * ROW + 28;
  const x = (ratio) => Math.round(LEFT + 110 + Math.log10(ratio) * 200);
  const label = (left, top, text, more = '') =>
    `<text x="${left}" y="${top}" ${more}>${text}</text>`;

  const grid = [0.5, 1, 2, 5, 10, 20, 50].flatMap((ratio) => [
    `<path d="M${x(ratio)} ${TOP - 6}V${height - 26}" stroke="${ratio === 1 ? '#555' : '#ddd'}"/>`,
    label(x(ratio), height - 10, `${ratio}x`, 'text-anchor="middle"'),
  ]);
  const names = shapes[0].rows.map(({ name }, index) =>
    label(LEFT, TOP + index * ROW + 17, name, 'text-anchor="end"'),
  );
  const bars = shapes.flatMap(({ shape, rows }, series) => [
    label(x(1) + series * 110, 40, `■ ${shape}`, `fill="${COLOURS[series]}"`),
    ...rows.flatMap((row, index) => {
      const [start, end] = [x(1), x(ratioOf(row))].sort((a, b) => a - b);
      const top = TOP + index * ROW + series * BAR;
      return [
        `<rect x="${start}" y="${top}" width="${end - start}" height="${BAR - 1}" fill="${COLOURS[series]}"/>`,
        label(end + 5, top + 10, times(ratioOf(row)), 'font-size="11"'),
      ];
    }),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 860 ${height}" font-family="sans-serif" font-size="13" fill="#222">`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    label(x(1), 20, 'Times faster than Angular’s compiler', 'font-weight="bold"'),
    ...grid,
    ...names,
    ...bars,
    '</svg>\n',
  ].join('\n');
}
