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

it.each(['ngc', 'cli'] as const)(
  'equals a clean build by %s after files were saved, deleted and restored in mid-build',
  async (against) => {
    const rounds = 20;
    expect(await outsideJest('midBuildEdits', { against, rounds, seed: 2026 })).toBeGreaterThan(
      rounds / 2,
    );
  },
);
