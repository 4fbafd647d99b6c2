import { outsideJest } from '../../testing/outside-jest';

it.each([
  ['components', 2],
  ['flows', 4],
] as const)(
  'equals a clean build after each of a random run of edits, restarts and slips to %s',
  async (kind, numRuns) => {
    const tally = await outsideJest('randomEdits', { kind, steps: 10, seed: 2026, numRuns });

    expect(tally.uncached).toEqual({});
    expect(tally.failed).toBeGreaterThan(0);
    expect(tally.restarts).toBeGreaterThan(0);
    expect(tally.partlyReused).toBeGreaterThan(tally.steps / 4);
  },
);
