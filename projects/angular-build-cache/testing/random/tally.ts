import type { ObservedBuild } from '../instances/observed-build';
import type { App } from './app';

export interface CountedBuild extends Pick<
  ObservedBuild,
  'ok' | 'compiled' | 'reused' | 'builtWhole'
> {
  isIdentical: boolean;
}

/** What the steps came to, which shows that they reach all kinds of build. */
export class Tally {
  steps = 0;
  failed = 0;
  restarts = 0;
  partlyReused = 0;
  /** Builds that differ from a clean one in the order of a union alone. */
  unionOrder = 0;
  /** How many builds were whole, by their cause. */
  readonly uncached: Record<string, number> = {};

  /** `onStep` is told of each app before it is built. */
  constructor(readonly onStep?: (index: number, app: App) => void) {}

  count(build: CountedBuild, restart: boolean): void {
    const { ok, compiled, reused, builtWhole } = build;
    this.steps++;
    this.failed += +!ok;
    this.restarts += +restart;
    this.partlyReused += +(compiled.length > 0 && reused.length > 0);
    this.unionOrder += +!build.isIdentical;
    if (builtWhole) this.uncached[builtWhole] = (this.uncached[builtWhole] ?? 0) + 1;
  }
}
