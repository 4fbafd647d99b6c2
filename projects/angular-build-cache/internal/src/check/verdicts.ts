import type { CheckSlice } from '../backend/backend';
import { hasErrors } from '../backend/diagnostics';
import { type Check, type Stage, STAGES } from '../backend/results';
import type { Computed, Result } from '../engine/kind';
import type { Dependency, Tracked } from '../files/dependencies';
import { withMemberDependencies } from '../signatures/member-dependencies';
import type { CheckContext } from './check-context';
import { type VerdictInput, verdictKind } from './verdict.kind';

const VOUCHED_STAGES: readonly Stage[] = ['types', 'templates', 'extended'];

/** Checks a slice, but leaves out what a build of any configuration has a verdict for. */
export async function checkWithVerdicts(
  slice: CheckSlice,
  context: CheckContext,
): Promise<Computed<Check>[]> {
  const [backend, engine] = [await context.backend(), await context.verdicts()];
  const { graph } = context.program;
  const check = async (vouched?: readonly string[]): Promise<Tracked<Check>[]> =>
    (await backend.check({ ...slice, vouched })).map((it, index) =>
      withMemberDependencies(it, graph.names[graph.indexOf.get(slice.modules[index]) ?? -1]),
    );
  if (!engine) return check();
  const inputs = (await backend.matches(slice)).map((matches, index): VerdictInput | undefined => {
    const node = graph.indexOf.get(slice.modules[index]);
    return matches && node !== undefined ? { node, matches } : undefined;
  });
  const hits = await engine.hitsAmong(
    verdictKind,
    inputs.flatMap((it) => it ?? []),
    context,
  );
  const verdicts = inputs
    .map((input) => input && hits.get(input))
    .map((it) => (it?.value ? { ...it, value: it.value } : undefined));
  const checks = await check(slice.modules.filter((_, index) => verdicts[index]));
  // TypeScript reports an error without a file for only the first of the modules that cause it.
  const isReliable = checks.every(({ value }) =>
    value.diagnostics.every(({ path }) => path !== undefined),
  );
  for (const [index, { value, dependencies }] of checks.entries()) {
    const input = inputs[index];
    if (!input || verdicts[index]) continue;
    const warnings = value.diagnostics.filter(({ stage }) => VOUCHED_STAGES.includes(stage));
    if (isReliable && standsAlone(checks[index]))
      await engine.store(verdictKind, input, context, { value: warnings, dependencies });
    else if (engine.isRecomputing) await engine.store(verdictKind, input, context, { value: null });
  }
  return checks.map((check, index) =>
    verdicts[index] ? withVerdict(check, verdicts[index]) : check,
  );
}

/** It has no error, and would be the same whatever else was checked with it. */
const standsAlone = ({ value, dependencies }: Tracked<Check>): boolean =>
  !hasErrors(value.diagnostics) &&
  value.masks === 'no' &&
  !value.hasUnusedMember &&
  value.unknownNames === 0 &&
  dependencies.every(([type]) => type !== 'program' && type !== 'module');

function withVerdict(
  { value, dependencies }: Tracked<Check>,
  verdict: Result<Check['diagnostics']>,
): Computed<Check> {
  const all = [...value.diagnostics, ...verdict.value];
  const diagnostics = STAGES.flatMap((stage) => all.filter((it) => it.stage === stage));
  const byName = [...dependencies, ...verdict.dependencies].map((it): [string, Dependency] => [
    `${it[0]} ${it[1]}`,
    it,
  ]);
  return {
    value: { ...value, diagnostics },
    dependencies: [...new Map(byName).values()],
    isTakenOver: true,
  };
}
