import type { BuildResult } from 'angular-build-cache';
import type { Lesson } from './lessons';

/** What the build after a lesson's edit did, in words. Without a lesson, no rule is claimed. */
export function outcomeOf(result: BuildResult, lesson?: Lesson): string {
  const { ok, compiled } = result;
  if (!ok) return 'The build has errors, so nothing was compiled.';
  if (compiled.length === 0) return 'Nothing was compiled: the cache had these outputs already.';
  if (lesson && showsRule(lesson, result)) return lesson.rule;
  return `This build compiled ${compiled.join(', ')}.`;
}

function showsRule({ path, dependents }: Lesson, { compiled, reasons }: BuildResult): boolean {
  return (
    compiled.length === dependents.length + 1 &&
    compiled.includes(path) &&
    dependents.every((it) => compiled.includes(it) && reasons[it].kind === 'dependency')
  );
}
