import fc from 'fast-check';
import { APP_KINDS } from '../../testing/random/kinds';
import { everyBuildIsClean } from '../../testing/random/random-edits';
import { Tally } from '../../testing/random/tally';
import { warmApi } from '../../testing/warm-api';

it.each([
  ['components', 2],
  ['flows', 4],
] as const)(
  'equals a clean build after each of a random run of edits, restarts and slips to %s',
  async (kind, numRuns) => {
    const tally = new Tally();
    await fc.assert(everyBuildIsClean(warmApi, APP_KINDS[kind], 10, tally), {
      seed: 2026,
      numRuns,
      endOnFailure: true,
    });

    expect(tally.uncached).toEqual({});
    expect(tally.failed).toBeGreaterThan(0);
    expect(tally.restarts).toBeGreaterThan(0);
    expect(tally.partlyReused).toBeGreaterThan(tally.steps / 4);
  },
);
