import fc from 'fast-check';
import { cleanBuild, differences, toModules } from '../clean-build';
import { type Api, withReplayFolders } from '../replay';
import { appOf } from './app';
import { Choices, type Edit } from './choices';
import { damaged } from './damage';

interface RandomStep {
  edits: Edit[];
  /** Lasts for this step only. */
  damage: Edit | undefined;
  restart: boolean;
  /** Takes back the edits of the step before, in place of its own. */
  undo: boolean;
}

/** What the steps came to, which shows that they reach all kinds of build. */
export class Tally {
  steps = 0;
  failed = 0;
  restarts = 0;
  partlyReused = 0;
  uncached = 0;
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
export function everyBuildIsClean(api: Api, stepCount: number, tally: Tally) {
  return fc.asyncProperty(
    fc.noBias(fc.array(edit, { maxLength: 120, size: 'max' })),
    fc.noBias(fc.array(step, { minLength: stepCount, maxLength: stepCount })),
    (start, steps) =>
      withReplayFolders(async (root, dir) => {
        const open = () =>
          api.createBuildCache(api.withAngularCompiler({ root }), api.withDiskStore({ dir }));
        let instance = open();
        const history = new EditHistory();
        history.apply(start);
        try {
          for (const [index, { edits, damage, restart, undo }] of steps.entries()) {
            if (undo) history.undo();
            else history.apply(edits);
            if (restart) {
              await instance.destroy();
              instance = open();
            }
            const app = appOf(history.choices);
            const sources = damage ? damaged(app.sources, damage) : app.sources;
            const { tsconfig } = app;
            const result = await instance.compiler.build(toModules(sources), { tsconfig });
            const found = differences(result, cleanBuild(root, sources, tsconfig));
            if (found.length > 0) {
              throw new Error(`Step ${index} of ${history}\n${found.join('\n')}`);
            }
            if (!damage) history.built(result.ok);
            tally.steps++;
            tally.failed += +!result.ok;
            tally.restarts += +restart;
            tally.partlyReused += +(result.compiled.length > 0 && result.reused.length > 0);
            tally.uncached += +Object.values(result.reasons).some((it) => it.kind === 'uncached');
          }
        } finally {
          await instance.destroy();
        }
      }),
  );
}

/** The choices that were changed, step by step. */
class EditHistory {
  private steps: [string, number][][] = [];
  /** How many of the steps gave an app that compiled. */
  private sound = 0;

  get choices(): Choices {
    return new Choices(Object.fromEntries(this.steps.flat()));
  }

  apply(edits: readonly Edit[]): void {
    this.steps.push([]);
    for (const edit of edits) {
      const { choices } = this;
      appOf(choices);
      this.steps.at(-1)!.push(choices.resolve(edit));
    }
  }

  undo(): void {
    if (this.steps.length > 1) this.steps.pop();
    this.sound = Math.min(this.sound, this.steps.length);
  }

  /** An app that stayed broken would test little, so after a failure half of the new edits go. */
  built(ok: boolean): void {
    if (!ok) {
      const pending = this.steps.splice(this.sound).flat();
      this.steps.push(pending.slice(Math.ceil(pending.length / 2)));
    } else {
      this.sound = this.steps.length;
    }
  }

  toString(): string {
    return JSON.stringify(this.steps);
  }
}
