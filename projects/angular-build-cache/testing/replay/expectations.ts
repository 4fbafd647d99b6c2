import type { Reason } from 'angular-build-cache';
import type { ObservedBuild } from '../instances/observed-build';
import type { CleanBuild } from '../reference/clean-build';
import type { Step } from '../stories/story';

/** What a step claims of Angular's compiler that is not so: a fault of the story, not of the cache. */
export function falseClaims({ reports, emits = {} }: Step, clean: CleanBuild): string[] {
  const printed = clean.diagnostics.join('');
  const isReported = reports ? reports === 'anything' || printed.includes(reports) : clean.ok;
  return [
    ...(isReported ? [] : [`a clean build reports: ${printed || 'nothing'}`]),
    ...Object.entries(emits)
      .filter(([path, text]) => !clean.outputs[path]?.includes(text))
      .map(([path, text]) => `a clean ${path} lacks ${text}: ${clean.outputs[path]}`),
  ];
}

/** Where a build did other work than the step allows, or gave other reasons. */
export function unmet(step: Step, build: ObservedBuild, isNewInstance: boolean): string[] {
  const isUnannounced = isNewInstance ? !build.wholeWarning : build.ok && !build.builtWhole;
  return [
    ...otherModules('compiled', build.compiled, step.compiles),
    ...otherModules('checked', build.checked, step.checks),
    ...otherReasons('compiled', build.reasons, step.because),
    ...otherReasons('checked', build.checkReasons, step.checkedBecause),
    ...(!step.uncached && build.builtWhole ? [build.builtWhole] : []),
    ...(step.uncached && isUnannounced ? ['nothing says that the program is built whole'] : []),
  ];
}

export function otherModules(verb: string, actual: string[], expected = actual): string[] {
  const [done, wanted] = [actual, expected].map((paths) => [...paths].sort().join(' '));
  return done === wanted ? [] : [`${verb} "${done}", not "${wanted}"`];
}

const otherReasons = (
  verb: string,
  reasons: Record<string, Reason>,
  expected: Record<string, string> = {},
): string[] =>
  Object.entries(expected)
    .filter(([path, text]) => !reasons[path]?.message.includes(text))
    .map(([path]) => `${path} is ${verb} because: ${reasons[path]?.message}`);
