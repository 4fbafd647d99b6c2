import { messageOf, oncePerMessage, type Reason } from 'angular-build-cache/internal';
import { appendReport, type CacheSettings } from '../command/cache-settings';
import type { CompileSummary } from './protocol';
import type { Tally } from './stages/tally';

const MAX_NAMED = 3;

export interface BuildName {
  readonly project: string;
  readonly configuration: string;
}

/** Tells the user of one build. */
export class Reporter {
  readonly warn = oncePerMessage((message) => this.say(`warning: ${message}`));

  constructor(
    private readonly settings: Pick<CacheSettings, 'explain' | 'reportFile' | 'hasQuickSizes'>,
    private readonly say: (line: string) => void,
  ) {}

  /** Comes when the modules are compiled. */
  compiled({ result, milliseconds }: CompileSummary): void {
    const { compiled, checked, reused, reasons, checkReasons } = result;
    if (this.settings.explain) {
      // A module that was checked and compiled for one reason is named once.
      const onlyChecked = Object.entries(checkReasons).filter(
        ([path, it]) => reasons[path]?.message !== it.message,
      );
      gather(onlyChecked).forEach((paths, reason) =>
        this.say(`${listOf(paths)}: checked because ${reason}`),
      );
      gather(Object.entries(reasons)).forEach((paths, reason) =>
        this.say(`${listOf(paths)}: ${reason}`),
      );
    }
    const counts = `${compiled.length} compiled, ${checked.length} checked, ${reused.length} reused`;
    const sizes = this.settings.hasQuickSizes ? ', with quick sizes' : '';
    this.say(`${counts} in ${Math.round(milliseconds)} ms${sizes}${mainReasonIn(result)}`);
  }

  /** Comes when the build ends. */
  ended({ result, milliseconds }: CompileSummary, name: BuildName, tally: Tally): void {
    const compile = {
      ms: milliseconds,
      hits: result.reused.length,
      misses: result.compiled.length,
    };
    const all = Object.entries({ compile, bundle: tally.of('bundle'), ...tally.stages });
    const stages = Object.fromEntries(
      all.map(([stage, it]) => [stage, { ...it, ms: Math.round(it.ms) }]),
    );
    if (this.settings.explain) {
      for (const [stage, reasons] of tally.reasons)
        reasons.forEach((subjects, reason) =>
          this.say(
            `${[stage, listOf(subjects)].filter(Boolean).join(' of ')}: ran because ${reason}`,
          ),
        );
      this.say(rowOf('stage', 'hits', 'misses', 'seconds'));
      for (const [stage, { hits, misses, ms }] of all)
        this.say(rowOf(stage, hits, misses, (ms / 1000).toFixed(1)));
    }
    try {
      const report = { ...result, ...name, stages };
      if (this.settings.reportFile) appendReport(this.settings.reportFile, report);
    } catch (error) {
      this.say(messageOf(error));
    }
  }
}

const rowOf = (stage: string, ...figures: (string | number)[]): string =>
  stage.padEnd(12) + figures.map((it) => String(it).padStart(9)).join('');

/** The paths by their reasons. */
function gather(reasons: Iterable<[path: string, reason: Reason]>): Map<string, string[]> {
  const paths = new Map<string, string[]>();
  for (const [path, { message }] of reasons) {
    if (!paths.has(message)) paths.set(message, []);
    paths.get(message)!.push(path);
  }
  return paths;
}

function listOf(given: readonly string[]): string {
  const names = [...new Set(given)];
  const rest = names.length - MAX_NAMED;
  return names.slice(0, MAX_NAMED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** A build in which most modules missed is slow enough to say why, unless the cache is just empty. */
function mainReasonIn({
  compiled,
  reused,
  reasons,
  checkReasons,
}: CompileSummary['result']): string {
  const all = Object.entries({ ...checkReasons, ...reasons });
  if (all.length * 2 <= compiled.length + reused.length) return '';
  const [[message, paths]] = [...gather(all)].sort(([, a], [, b]) => b.length - a.length);
  const { kind } = reasons[paths[0]] ?? checkReasons[paths[0]];
  if (kind === 'new' || (paths.length === 1 && kind !== 'options')) return '';
  return `, ${paths.length < all.length ? 'mostly ' : ''}as ${message}`;
}
