// `npm run test:long -- [--steps N] [--seed N] [--kind components|flows] [--cli] [--show]`
import fc from 'fast-check';
import { parseArgs } from 'node:util';
import { CONTENDERS } from './contenders';
import { APP_KINDS } from './kinds';
import { everyBuildIsClean } from './random-edits';
import { stepPrinter } from './step-printer';
import { Tally } from './tally';

const STEPS_PER_APP = 25;

const { values } = parseArgs({
  options: {
    steps: { type: 'string', default: '5000' },
    seed: { type: 'string', default: '1' },
    kind: { type: 'string' },
    cli: { type: 'boolean' },
    show: { type: 'boolean' },
  },
});
const tally = new Tally(values.show ? stepPrinter() : undefined);
const apps = Math.ceil(Number(values.steps) / STEPS_PER_APP);
const failedSeeds: number[] = [];
// One seed for each app, so that a failure can be had again in seconds and hides no later one.
for (let seed = Number(values.seed); seed < Number(values.seed) + apps; seed++) {
  const name = values.kind ?? (seed % 3 === 0 ? 'components' : 'flows');
  if (name !== 'components' && name !== 'flows')
    throw new Error(`There is no kind of app "${name}".`);
  const kind = APP_KINDS[name];
  const property = everyBuildIsClean(
    CONTENDERS[values.cli ? 'cli' : 'ngc'],
    kind,
    STEPS_PER_APP,
    tally,
  );
  const { failed, errorInstance } = await fc.check(property, {
    seed,
    numRuns: 1,
    endOnFailure: true,
  });
  if (failed) {
    console.error(
      `Fails with --kind ${name} --seed ${seed} --steps ${STEPS_PER_APP}:`,
      errorInstance,
    );
    failedSeeds.push(seed);
  }
  console.log(`seed ${seed}: ${JSON.stringify(tally)}`);
}
console.log(`Seeds that fail: ${failedSeeds.join(' ') || 'none'}`);
process.exitCode = failedSeeds.length > 0 ? 1 : 0;
