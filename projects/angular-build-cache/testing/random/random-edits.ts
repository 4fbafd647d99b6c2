import fc from 'fast-check';
import { cleanBuild, differences, isIdentical } from '../clean-build';
import { LinkedFolders } from '../links';
import { observeBuild } from '../observed-build';
import { type Api, withReplayFolders } from '../replay';
import { machinePathsIn } from '../stored-paths';
import type { Edit } from './choices';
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
export function everyBuildIsClean(api: Api, kind: AppKind, stepCount: number, tally: Tally) {
  return fc.asyncProperty(
    number,
    fc.noBias(fc.array(edit, { maxLength: kind.startEdits, size: 'max' })),
    fc.noBias(fc.array(step, { minLength: stepCount, maxLength: stepCount })),
    (salt, start, steps) =>
      withReplayFolders(async (root, dir) => {
        const history = new EditHistory(kind.makeApp, salt);
        history.apply(start);
        await play(api, root, dir, history, steps, tally);
        const paths = machinePathsIn(dir, root);
        if (paths.length > 0) throw new Error(paths.join('\n'));
      }),
  );
}

async function play(
  api: Api,
  root: string,
  dir: string,
  history: EditHistory,
  steps: RandomStep[],
  tally: Tally,
) {
  const open = () =>
    api.createBuildCache(api.withAngularCompiler({ root }), api.withDiskStore({ dir }));
  const linked = new LinkedFolders(root);
  let instance = open();
  try {
    for (const [index, { edits, damage, restart, undo }] of steps.entries()) {
      if (undo) history.undo();
      else history.apply(edits);
      if (restart) {
        await instance.destroy();
        instance = open();
      }
      const app = damage ? damaged(history.app, damage) : history.app;
      const { sources, links, tsconfig } = app;
      linked.update(links, sources);
      tally.onStep?.(index, app);
      const build = await observeBuild(instance, sources, tsconfig);
      const clean = cleanBuild(root, sources, tsconfig);
      const found = differences(build, clean);
      if (found.length > 0) throw new Error(`Step ${index} of ${history}\n${found.join('\n')}`);
      if (!damage) history.built(build.ok);
      tally.count(build, { restart, isIdentical: isIdentical(build, clean) });
    }
  } finally {
    await instance.destroy();
  }
}
