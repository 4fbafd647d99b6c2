// `npm run bench -- [--components N] [--shape NAME] [--chart FILE] [PART…]`
// Tables go to stdout, as Markdown; how long each took goes to stderr.
/** @import { Part, Shape, Table } from './types' */
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { ENTRY_POINTS } from './apps/kit.mjs';
import { shapeNamed, SHAPES } from './apps/shapes.mjs';
import { chartOf } from './chart.mjs';
import { ngBuild, ngServe } from './parts/angular-cli.mjs';
import { commits } from './parts/commits.mjs';
import { growth } from './parts/growth.mjs';
import { library } from './parts/library.mjs';
import { runningProcess } from './parts/running-process.mjs';
import { wholeProcess } from './parts/whole-process.mjs';
import { COMMIT_TABLE, comparisonTable } from './report.mjs';

const COMPONENTS = 500;
const LIBRARY_COMPONENTS = 200;

const { values, positionals } = parseArgs({
  options: { components: { type: 'string' }, shape: { type: 'string' }, chart: { type: 'string' } },
  allowPositionals: true,
});
const components = Number(values.components ?? COMPONENTS);
// A trial at another size must not replace the chart of the docs.
const chart = values.chart ?? (components === COMPONENTS ? 'docs/performance.svg' : undefined);

/**
 * `shapes` are those that a part runs on unless `--shape` names one; few, to keep a run short.
 * @type {<Row>(title: string, shapes: Shape[], rowsOf: Part<Row>, table: Table<Row>) => Promise<Row[]>}
 */
async function print(title, shapes, rowsOf, table) {
  const rows = [];
  for (const shape of values.shape ? [shapeNamed(values.shape)] : shapes) {
    const start = performance.now();
    console.log(`\n## ${title}, ${shape} app\n\n${table.head}`);
    for await (const row of rowsOf(shape, components)) {
      console.log(table.line(row));
      rows.push(row);
    }
    console.error(`(${Math.round((performance.now() - start) / 1000)} s)`);
  }
  return rows;
}

/** @type {Record<string, () => Promise<unknown>>} */
const PARTS = {
  ngBuild: () =>
    print(
      '`ng build`, with packages, Tailwind and assets',
      ['tangled'],
      ngBuild,
      comparisonTable('Plain', 'Cached'),
    ),
  ngServe: () => print('`ng serve`', ['tangled'], ngServe, comparisonTable('Plain', 'Cached')),
  async library() {
    const size = values.components ? components : LIBRARY_COMPONENTS;
    const table = comparisonTable('Plain', 'Cached');
    console.log(
      `\n## A library of ${size} components in ${ENTRY_POINTS} entry points\n\n${table.head}`,
    );
    for await (const row of library(size)) console.log(table.line(row));
  },
  async commits() {
    const rows = await print('Commits', ['tangled'], commits, COMMIT_TABLE);
    if (chart) writeFileSync(chart, chartOf(rows, components));
  },
  wholeProcess: () =>
    print('A new process', ['standalone'], wholeProcess, comparisonTable('`ngc`', 'Library')),
  runningProcess: () =>
    print(
      'Edits in a running process',
      ['tangled', 'standalone'],
      runningProcess,
      comparisonTable('Incremental mode', 'Library'),
    ),
  growth: () => print('Growth', ['standalone'], growth, comparisonTable('First', 'Second')),
};

/** @type {(message: string) => never} */
function refuse(message) {
  console.error(message);
  process.exit(2);
}

/** @type {(what: string, name: string, known: object) => void} */
function requireKnown(what, name, known) {
  if (Object.hasOwn(known, name)) return;
  refuse(`There is no ${what} "${name}". There are: ${Object.keys(known).join(', ')}.`);
}

if (!(components > 0 && components % 10 === 0)) {
  refuse(`The number of components is "${values.components}". Give a positive multiple of 10.`);
}
if (values.shape) requireKnown('shape', values.shape, SHAPES);
for (const name of positionals) requireKnown('part', name, PARTS);
/** @type {(name: string) => boolean} */
const canRun = (name) =>
  !['commits', 'ngBuild'].includes(name) || (values.shape ?? 'tangled') === 'tangled';
if (!positionals.every(canRun)) refuse('Only the tangled app has commits.');

const machine = `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`;
console.log(`${machine}, ${components} components`);
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS).filter(canRun)) {
  await PARTS[name]();
}
