// Does the jobs that `outsideJest` sends, one JSON line each, until its input ends.
import fc from 'fast-check';
import { createInterface } from 'node:readline';
import { inspect } from 'node:util';
import { CONTENDERS } from '../random/contenders';
import { APP_KINDS } from '../random/kinds';
import { editsInMidBuildLeaveNoTrace } from '../random/mid-build-edits';
import { everyBuildIsClean } from '../random/random-edits';
import { Tally } from '../random/tally';
import { play } from '../replay/play';
import { STORIES } from '../stories';

const JOBS = {
  /** The faults of the story of that name. */
  story: (name: string) => play(STORIES.find((story) => story.name === name)!),

  async randomEdits(run: {
    against: keyof typeof CONTENDERS;
    kind: keyof typeof APP_KINDS;
    steps: number;
    seed: number;
    numRuns: number;
  }) {
    const { against, kind, steps, ...parameters } = run;
    const tally = new Tally();
    await fc.assert(everyBuildIsClean(CONTENDERS[against], APP_KINDS[kind], steps, tally), {
      ...parameters,
      endOnFailure: true,
    });
    return tally;
  },

  midBuildEdits: editsInMidBuildLeaveNoTrace,
};
export type Jobs = typeof JOBS;

for await (const line of createInterface(process.stdin)) {
  const [job, argument] = JSON.parse(line) as [keyof Jobs, never];
  const answer = await JOBS[job](argument).then(
    (value) => ({ value }),
    (error: unknown) => ({ error: inspect(error, { maxStringLength: null }) }),
  );
  console.log(JSON.stringify(answer));
}
