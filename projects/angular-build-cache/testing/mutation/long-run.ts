// `npm run test:mutations -- TSCONFIG [--builds N] [--seed S] [--modules M]`
import * as api from 'angular-build-cache/node';
import { parseArgs } from 'node:util';
import { resolve } from 'pathe';
import { Oracle } from './oracle';
import { loadProject } from './project';
import { cachedBuilds } from './subject';

const STEPS_PER_SEED = 50;
const MOST_UNUSABLE_IN_A_ROW = 10;

function refuse(problem: string): never {
  console.error(problem);
  console.error('Usage: npm run test:mutations -- TSCONFIG [--builds N] [--seed S] [--modules M]');
  process.exit(2);
}

const wholeNumber = (name: string, text: string): number =>
  /^\d+$/.test(text) ? Number(text) : refuse(`--${name} is "${text}", but must be a whole number.`);

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    builds: { type: 'string', default: '1000' },
    seed: { type: 'string', default: '1' },
    modules: { type: 'string' },
  },
});
if (positionals.length !== 1) refuse('Name one tsconfig.');
let left = wholeNumber('builds', values.builds);
let seed = wholeNumber('seed', values.seed);
const modules = values.modules === undefined ? undefined : wholeNumber('modules', values.modules);

const start = performance.now();
// npm runs a script in the package's folder, wherever it was called.
const project = await loadProject(resolve(process.env['INIT_CWD'] ?? '.', positionals[0]));
const oracle = new Oracle(project, cachedBuilds(api), modules);
const failedSeeds: number[] = [];
for (let unusable = 0; left > 0; seed++) {
  const steps = Math.min(left, STEPS_PER_SEED);
  const outcome = await oracle.run(seed, steps);
  if (outcome.kind === 'unusable') {
    console.log(`seed ${seed}: the program has errors before any mutation:\n${outcome.errors[0]}`);
    if (modules === undefined) refuse('Mend the project first.');
    if (++unusable === MOST_UNUSABLE_IN_A_ROW) refuse('No part compiles. Try more --modules.');
    continue;
  }
  unusable = 0;
  const done = outcome.kind === 'differs' ? Math.max(outcome.step, 1) : steps;
  left -= done;
  if (outcome.kind === 'differs') {
    const size = modules === undefined ? '' : ` --modules ${modules}`;
    console.error(`Fails with --seed ${seed} --builds ${done}${size}\n\n${outcome.report}\n`);
    failedSeeds.push(seed);
  }
  console.log(`seed ${seed}: ${oracle.counts.builds} builds so far`);
}
console.log(`${oracle.counts}; ${Math.round((performance.now() - start) / 1000)} s`);
console.log(`Seeds that fail: ${failedSeeds.join(' ') || 'none'}`);
process.exitCode = failedSeeds.length > 0 ? 1 : 0;
