import type { Hits } from 'angular-build-cache/internal';
import type { LoggedBuild, Run } from '../store/build-log';

/** A build that reuses less is as slow as one without the cache. */
const COLD_HIT_RATE = 0.1;
const LAST_BUILDS = 20;

export const SAVINGS_METHOD =
  'The time saved is an estimate: for each build that passed, the time of the latest one here that ' +
  'reused under 10% of its modules, less its own. Such a build can take a tenth longer than one ' +
  'without the cache, and longer still than one with the cache of the Angular CLI warm.';

/** The last builds of one project in one configuration. */
export interface Savings {
  readonly project: string;
  readonly configuration: string;
  readonly builds: number;
  readonly lastBuilt: string;
  /** The share of modules that were not compiled. */
  readonly hitRate: number;
  /** Of records. */
  readonly hits: Hits;
  readonly medianMilliseconds: number;
  /** Both are `null` until a build has passed with next to no hit. */
  readonly coldMilliseconds: number | null;
  readonly savedMilliseconds: number | null;
}

type Build = LoggedBuild & Pick<Run, 'at' | 'hits'>;

/** The runs come, and the projects go, the latest first. */
export function savingsIn(runs: readonly Run[]): Savings[] {
  const byName = new Map<string, Build[]>();
  for (const { at, hits, builds } of runs)
    for (const build of builds) {
      const name = JSON.stringify([build.project, build.configuration]);
      byName.set(name, [...(byName.get(name) ?? []), { ...build, at, hits }]);
    }
  return [...byName.values()].map(savingsOf);
}

function savingsOf(all: readonly Build[]): Savings {
  const builds = all.slice(0, LAST_BUILDS);
  const sum = (figure: (build: Build) => number): number =>
    builds.reduce((total, build) => total + figure(build), 0);
  const isCold = ({ ok, compiled, reused }: Build): boolean =>
    ok && reused < (compiled + reused) * COLD_HIT_RATE;
  const cold = all.find(isCold)?.milliseconds ?? null;
  const times = builds.map((it) => it.milliseconds).sort((a, b) => a - b);
  const [{ project, configuration, at }] = builds;
  return {
    ...{ project, configuration, builds: builds.length, lastBuilt: new Date(at).toISOString() },
    hitRate: sum((it) => it.reused) / (sum((it) => it.reused + it.compiled) || 1),
    hits: { local: sum((it) => it.hits.local), remote: sum((it) => it.hits.remote) },
    medianMilliseconds: times[times.length >> 1],
    coldMilliseconds: cold,
    savedMilliseconds: cold && sum((it) => (it.ok && !isCold(it) ? cold - it.milliseconds : 0)),
  };
}
