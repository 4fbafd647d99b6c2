import type { BuildResult, Tsconfig } from 'angular-build-cache';
import type { BuildCache } from 'angular-build-cache/node';
import { type Sources, toModules } from '../reference/clean-build';

export interface ObservedBuild extends BuildResult {
  /** The warning that the program is built whole. An instance gives it once for each cause. */
  wholeWarning: string | undefined;
  /** That warning, or a module's reason to the same effect. A failed build has only the warning. */
  builtWhole: string | undefined;
}

/** Builds, and notes whether the cache was given up for it. */
export async function observeBuild(
  { compiler }: BuildCache,
  sources: Sources,
  tsconfig: Tsconfig,
): Promise<ObservedBuild> {
  const warnings: string[] = [];
  const subscription = compiler.events$.subscribe((event) => {
    if (event.type === 'warning' && event.source === 'compiler') warnings.push(event.message);
  });
  try {
    const result = await compiler.build(toModules(sources), { tsconfig });
    const wholeWarning = warnings.find((message) => message.includes('built whole'));
    const reasons = [...Object.values(result.reasons), ...Object.values(result.checkReasons)];
    const uncached = reasons.find(({ kind }) => kind === 'uncached');
    return { ...result, wholeWarning, builtWhole: wholeWarning ?? uncached?.message };
  } finally {
    subscription.unsubscribe();
  }
}
