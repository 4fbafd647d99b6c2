import { type BuildResult, messageOf, type Reason } from 'angular-build-cache/internal';
import type { CompileSummary } from '../protocol';
import type { BuildName, Reporter } from '../reporter';
import { say, sayNotCached } from '../say';
import type { StageRecords } from '../stages/stage-records';

type Summary = CompileSummary['result'];

/** One build or rebuild of a package: what came of its entry points, as one report. */
export class PackageBuild {
  /** The time in which any entry point was being compiled. */
  milliseconds = 0;
  isAllCached = true;
  private readonly results: Summary[] = [];

  constructor(
    readonly reporter: Reporter,
    readonly stages: StageRecords,
    readonly isRebuild: boolean,
  ) {}

  add({ outputs: _, ...result }: BuildResult): void {
    this.results.push(result);
  }

  addUncached(modules: string[], cause: unknown): void {
    if (this.isAllCached) sayNotCached(cause);
    this.isAllCached = false;
    const reason: Reason = { kind: 'uncached', message: messageOf(cause) };
    const reasons = Object.fromEntries(modules.map((path) => [path, reason]));
    const all = { compiled: modules, checked: modules, reasons, checkReasons: reasons };
    this.results.push({ ...all, ok: true, diagnostics: [], reused: [] });
  }

  /** Reports the build, and tells whether verifying found its stages to be right. */
  async end(name: BuildName, ok: boolean): Promise<boolean> {
    const { stages, reporter, milliseconds } = this;
    await stages.settle();
    for (const difference of stages.differences) say(`verify: ${difference}, and was replaced`);
    const isVerified = stages.differences.length === 0;
    const summary = { result: merged(this.results, ok && isVerified), milliseconds };
    reporter.compiled(summary);
    reporter.ended(summary, name, stages.tally);
    return isVerified;
  }
}

/** A module that two entry points have counts once, and as compiled if it was for either. */
function merged(results: readonly Summary[], ok: boolean): Summary {
  const all = (list: 'compiled' | 'checked' | 'reused'): string[] => [
    ...new Set(results.flatMap((it) => it[list])),
  ];
  const reasonsIn = (field: 'reasons' | 'checkReasons'): Summary['reasons'] =>
    Object.fromEntries(results.flatMap((it) => Object.entries(it[field])));
  const reasons = reasonsIn('reasons');
  return {
    ok,
    diagnostics: results.flatMap((it) => it.diagnostics),
    compiled: all('compiled'),
    reused: all('reused').filter((path) => !Object.hasOwn(reasons, path)),
    reasons,
    checked: all('checked'),
    checkReasons: reasonsIn('checkReasons'),
  };
}
