// `npm run test:long -- [--steps N] [--seed N]`
import fc from 'fast-check';
import { parseArgs } from 'node:util';
import { warmApi } from '../warm-api';
import { everyBuildIsClean, Tally } from './random-edits';

const STEPS_PER_APP = 25;

const { values } = parseArgs({
  options: { steps: { type: 'string', default: '5000' }, seed: { type: 'string', default: '1' } },
});
const tally = new Tally();
const apps = Math.ceil(Number(values.steps) / STEPS_PER_APP);
// One seed for each app, so that a failure can be had again in seconds and hides no later one.
for (let seed = Number(values.seed); seed < Number(values.seed) + apps; seed++) {
  const property = everyBuildIsClean(warmApi, STEPS_PER_APP, tally);
  const { failed, errorInstance } = await fc.check(property, {
    seed,
    numRuns: 1,
    endOnFailure: true,
  });
  if (failed) {
    console.error(`Fails with --seed ${seed} --steps ${STEPS_PER_APP}:`, errorInstance);
    process.exitCode = 1;
  }
  console.log(`seed ${seed}: ${JSON.stringify(tally)}`);
}
