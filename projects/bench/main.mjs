// `npm run bench -- [--components N] [--shape NAME] [CASE…]`. A run of everything redraws the chart.
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { SHAPES } from './app.mjs';
import * as cases from './cases.mjs';
import { chartOf, isMet, TABLE_HEAD, tableLine } from './report.mjs';

const CHART = 'docs/performance.svg';

const { values, positionals } = parseArgs({
  options: { components: { type: 'string', default: '500' }, shape: { type: 'string' } },
  allowPositionals: true,
});
const shapes = values.shape ? [values.shape] : SHAPES;
const names = positionals.length > 0 ? positionals : ['wholeProcess', 'runningProcess', 'growth'];
const known = [...SHAPES, ...Object.keys(cases)];
const unknown = [...shapes, ...names].find((name) => !known.includes(name));
if (unknown) throw new Error(`There is no "${unknown}". There are: ${known.join(', ')}.`);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
const rowsByShape = {};
for (const shape of shapes) {
  console.log(`\n${values.components} components, ${shape}\n\n${TABLE_HEAD}`);
  rowsByShape[shape] = [];
  for (const name of names) {
    for await (const row of cases[name](shape, Number(values.components))) {
      console.log(tableLine(row));
      rowsByShape[shape].push(row);
    }
  }
}
if (process.argv.length === 2) writeFileSync(CHART, chartOf(rowsByShape));
const missed = Object.values(rowsByShape)
  .flat()
  .filter((row) => !isMet(row));
console.log(missed.length > 0 ? `\nTargets missed: ${missed.length}` : '\nEvery target is met.');
