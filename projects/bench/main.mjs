// `npm run bench -- [--components N] [--shape NAME] [--chart FILE] [PART…]`
// Tables go to stdout, as Markdown; how long each took goes to stderr.
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { SHAPES } from './apps/shapes.mjs';
import { chartOf } from './chart.mjs';
import { commits } from './parts/commits.mjs';
import { growth } from './parts/growth.mjs';
import { runningProcess } from './parts/running-process.mjs';
import { wholeProcess } from './parts/whole-process.mjs';
import { COMMIT_TABLE, comparisonTable } from './report.mjs';

const COMPONENTS = 500;

/** `shapes` are those that a part runs on unless `--shape` names one; few, to keep a run short. */
const PARTS = {
  commits: { title: 'Commits', rowsOf: commits, shapes: ['tangled'], table: COMMIT_TABLE },
  wholeProcess: {
    title: 'A new process',
    rowsOf: wholeProcess,
    shapes: ['standalone'],
    table: comparisonTable('`ngc`', 'Library'),
  },
  runningProcess: {
    title: 'Edits in a running process',
    rowsOf: runningProcess,
    shapes: ['tangled', 'standalone'],
    table: comparisonTable('Incremental mode', 'Library'),
  },
  growth: {
    title: 'Growth',
    rowsOf: growth,
    shapes: ['standalone'],
    table: comparisonTable('First', 'Second'),
  },
};

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function requireKnown(what, name, known) {
  if (Object.hasOwn(known, name)) return;
  refuse(`There is no ${what} "${name}". There are: ${Object.keys(known).join(', ')}.`);
}

const { values, positionals } = parseArgs({
  options: { components: { type: 'string' }, shape: { type: 'string' }, chart: { type: 'string' } },
  allowPositionals: true,
});
const components = Number(values.components ?? COMPONENTS);
if (!(components > 0 && components % 10 === 0)) {
  refuse(`The number of components is "${values.components}". Give a positive multiple of 10.`);
}
if (values.shape) requireKnown('shape', values.shape, SHAPES);
for (const name of positionals) requireKnown('part', name, PARTS);
const canRun = (name) => name !== 'commits' || (values.shape ?? 'tangled') === 'tangled';
if (!positionals.every(canRun)) refuse('Only the tangled app has commits.');
// A trial at another size must not replace the chart of the docs.
const chart = values.chart ?? (components === COMPONENTS ? 'docs/performance.svg' : undefined);

const machine = `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`;
console.log(`${machine}, ${components} components`);
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS).filter(canRun)) {
  const { title, rowsOf, shapes, table } = PARTS[name];
  for (const shape of values.shape ? [values.shape] : shapes) {
    const start = performance.now();
    console.log(`\n## ${title}, ${shape} app\n\n${table.head}`);
    const rows = [];
    for await (const row of rowsOf(shape, components)) {
      console.log(table.line(row));
      rows.push(row);
    }
    if (name === 'commits' && chart) writeFileSync(chart, chartOf(rows, components));
    console.error(`(${name}, ${shape}: ${Math.round((performance.now() - start) / 1000)} s)`);
  }
}
