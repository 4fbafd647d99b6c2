import { outsideJest } from '../../testing/processes/outside-jest';

it.each([
  ['ngc', 'components', 2],
  ['ngc', 'flows', 4],
  ['cli', 'components', 2],
] as const)(
  'equals a clean build by %s after each of a random run of edits, restarts and slips to %s',
  async (against, kind, numRuns) => {
    const tally = await outsideJest('randomEdits', {
      against,
      kind,
      steps: 10,
      seed: 2026,
      numRuns,
    });

    expect(tally.uncached).toEqual({});
    expect(tally.failed).toBeGreaterThan(0);
    expect(tally.restarts).toBeGreaterThan(0);
    expect(tally.partlyReused).toBeGreaterThan(tally.steps / 4);
  },
);
