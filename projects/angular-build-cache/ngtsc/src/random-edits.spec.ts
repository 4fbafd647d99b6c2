import fc from 'fast-check';
import { everyBuildIsClean, Tally } from '../../testing/random/random-edits';
import { warmApi } from '../../testing/warm-api';

it('equals a clean build after each of a random run of edits, restarts and slips', async () => {
  const tally = new Tally();
  await fc.assert(everyBuildIsClean(warmApi, 8, tally), {
    seed: 2026,
    numRuns: 3,
    endOnFailure: true,
  });

  expect(tally.uncached).toBe(0);
  expect(tally.failed).toBeGreaterThan(0);
  expect(tally.restarts).toBeGreaterThan(0);
  expect(tally.partlyReused).toBeGreaterThan(tally.steps / 3);
});
