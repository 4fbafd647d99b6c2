// Draws the commits' speed-ups as an SVG, on a logarithmic scale whose bars grow from 1x.
/** @import { Commit } from './types' */
import { speedUpOf, times } from './report.mjs';

const [WIDTH, LEFT, RIGHT, TOP, ROW, BAR] = [860, 260, 800, 48, 28, 18];
const TICKS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500];

/** @type {(left: number, top: number, text: string, more: string) => string} */
const label = (left, top, text, more) => `<text x="${left}" y="${top}" ${more}>${text}</text>`;

/** @type {(rows: Commit[], components: number) => string} */
export function chartOf(rows, components) {
  const builds = rows.filter(({ run, ngc }) => run !== ngc);
  const ratios = builds.map(speedUpOf);
  const least = TICKS.findLast((tick) => tick <= Math.min(1, ...ratios)) ?? TICKS[0];
  const most = TICKS.find((tick) => tick >= Math.max(2, ...ratios)) ?? Math.max(...TICKS);
  /** @type {(ratio: number) => number} */
  const x = (ratio) =>
    Math.round(LEFT + ((RIGHT - LEFT) * Math.log(ratio / least)) / Math.log(most / least));
  const height = TOP + builds.length * ROW + 28;

  const grid = TICKS.filter((tick) => tick >= least && tick <= most).flatMap((tick) => [
    `<path d="M${x(tick)} ${TOP - 8}V${height - 28}" stroke="${tick === 1 ? '#555' : '#ddd'}"/>`,
    label(x(tick), height - 10, `${tick}x`, 'text-anchor="middle"'),
  ]);
  const bars = builds.flatMap(({ name }, index) => {
    const [start, end] = [x(1), x(ratios[index])].sort((a, b) => a - b);
    const top = TOP + index * ROW;
    return [
      label(LEFT - 12, top + 14, name, 'text-anchor="end"'),
      `<rect x="${start}" y="${top}" width="${end - start}" height="${BAR}" fill="#6a3fd6"/>`,
      label(end + 6, top + 14, times(ratios[index]), 'font-weight="bold"'),
    ];
  });
  const title = `Times as fast as ngc: commits to an app of ${components} components, each in a new process`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="13" fill="#222">`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    label(WIDTH / 2, 24, title, 'text-anchor="middle" font-weight="bold"'),
    ...grid,
    ...bars,
    '</svg>\n',
  ].join('\n');
}
