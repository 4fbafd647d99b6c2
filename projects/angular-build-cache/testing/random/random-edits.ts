import fc from 'fast-check';
import { withReplayFolders } from '../replay/replay';
import { machinePathsIn } from '../stores/stored-paths';
import type { Edit } from './choices';
import type { Contender, Instance } from './contenders';
import { damaged } from './damage';
import { EditHistory } from './edit-history';
import type { AppKind } from './kinds';
import type { Tally } from './tally';

interface RandomStep {
  edits: Edit[];
  /** Lasts for this step only. */
  damage: Edit | undefined;
  restart: boolean;
  /** Takes back the edits of the step before, in place of its own. */
  undo: boolean;
}

// Not `nat`, which prefers small numbers and so the first few choices.
const number = fc.noBias(fc.nat(9999));
const edit = fc.tuple(number, number);
const oneIn = (count: number) => number.map((value) => value % count === count - 1);
const step: fc.Arbitrary<RandomStep> = fc.record({
  edits: fc.array(edit, { minLength: 1, maxLength: 3 }),
  damage: fc.tuple(oneIn(7), edit).map(([happens, damage]) => (happens ? damage : undefined)),
  restart: oneIn(3),
  undo: oneIn(10),
});

/** For any app and any edits, restarts and slips, each build equals a clean one. */
export function everyBuildIsClean(
  contender: Contender,
  kind: AppKind,
  stepCount: number,
  tally: Tally,
) {
  return fc.asyncProperty(
    number,
    fc.noBias(fc.array(edit, { maxLength: kind.startEdits, size: 'max' })),
    fc.noBias(fc.array(step, { minLength: stepCount, maxLength: stepCount })),
    (salt, start, steps) =>
      withReplayFolders(async (root, dir) => {
        const history = new EditHistory(kind.makeApp, salt);
        history.apply(start);
        await play(contender(root, dir, salt), history, steps, tally);
        const paths = machinePathsIn(dir, root);
        if (paths.length > 0) throw new Error(paths.join('\n'));
      }),
  );
}

async function play(open: () => Instance, history: EditHistory, steps: RandomStep[], tally: Tally) {
  let instance = open();
  try {
    for (const [index, { edits, damage, restart, undo }] of steps.entries()) {
      if (undo) history.undo();
      else history.apply(edits);
      if (restart) {
        await instance.close();
        instance = open();
      }
      const app = damage ? damaged(history.app, damage) : history.app;
      tally.onStep?.(index, app);
      const { faults, ...build } = await instance.build(app);
      if (faults.length > 0) throw new Error(`Step ${index} of ${history}\n${faults.join('\n')}`);
      if (!damage) history.built(build.ok);
      tally.count(build, restart);
    }
  } finally {
    await instance.close();
  }
}
