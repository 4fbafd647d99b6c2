import { messageOf, oncePerMessage, type Reason } from 'angular-build-cache/internal';
import type { CacheSettings } from '../command/cache-settings';
import { appendReport } from '../command/report-file';
import type { CompileSummary } from './protocol';
import { noteCachedBuild } from './requirement';
import type { Tally } from './stages/tally';
import { appendSummary } from './step-summary';

const MAX_NAMED = 3;

export interface BuildName {
  readonly project: string;
  readonly configuration: string;
}

type ReporterSettings = Pick<
  CacheSettings,
  'store' | 'explain' | 'reportFile' | 'summaryFile' | 'hasQuickSizes'
>;

/** The builds of this process that have ended. One that comes again is a rebuild. */
const ended = new Set<string>();
/** A first build takes all the time since the process started, or since the one before it. */
let lastEnd = 0;

/** Tells the user of one build. */
export class Reporter {
  readonly warn = oncePerMessage((message) => this.say(`warning: ${message}`));

  constructor(
    private readonly settings: ReporterSettings,
    private readonly say: (line: string) => void,
  ) {}

  /** Comes when the modules are compiled. */
  compiled(summary: CompileSummary): void {
    noteCachedBuild();
    const { reasons, checkReasons } = summary.result;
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
    this.say(this.lineFor(summary));
  }

  /** Comes when the build ends. */
  ended(summary: CompileSummary, name: BuildName, tally: Tally): void {
    const { result, milliseconds } = summary;
    const { explain, reportFile, summaryFile } = this.settings;
    const compile = {
      ms: milliseconds,
      hits: result.reused.length,
      misses: result.compiled.length,
    };
    const all = Object.entries({ compile, bundle: tally.of('bundle'), ...tally.stages });
    const stages = Object.fromEntries(
      all.map(([stage, it]) => [stage, { ...it, ms: Math.round(it.ms) }]),
    );
    const rows = [
      ['stage', 'hits', 'misses', 'seconds'],
      ...all.map(([stage, { hits, misses, ms }]) =>
        [stage, hits, misses, (ms / 1000).toFixed(1)].map(String),
      ),
    ];
    if (explain) {
      for (const [stage, reasons] of tally.reasons)
        reasons.forEach((subjects, reason) =>
          this.say(
            `${[stage, listOf(subjects)].filter(Boolean).join(' of ')}: ran because ${reason}`,
          ),
        );
      for (const row of rows) this.say(aligned(row));
    }
    const report = { ...result, ...name, stages };
    if (reportFile) this.attempt(() => appendReport(reportFile, report));
    const title = ['angular-build-cache', name.project, name.configuration]
      .filter(Boolean)
      .join(', ');
    if (ended.has(title)) return;
    ended.add(title);
    this.log(name, result);
    if (summaryFile)
      this.attempt(() => appendSummary(summaryFile, title, this.lineFor(summary), rows));
  }

  private lineFor({ result, milliseconds }: CompileSummary): string {
    const { compiled, checked, reused } = result;
    const counts = `${compiled.length} compiled, ${checked.length} checked, ${reused.length} reused`;
    const sizes = this.settings.hasQuickSizes ? ', with quick sizes' : '';
    return `${counts} in ${Math.round(milliseconds)} ms${sizes}${mainReasonIn(result)}`;
  }

  private log(name: BuildName, { ok, compiled, reused }: CompileSummary['result']): void {
    const milliseconds = Math.round(performance.now() - lastEnd);
    lastEnd = performance.now();
    const counts = { compiled: compiled.length, reused: reused.length };
    this.settings.store.log.addBuild({ ...name, ...counts, ok, milliseconds });
  }

  private attempt(write: () => void): void {
    try {
      write();
    } catch (error) {
      this.say(messageOf(error));
    }
  }
}

const aligned = ([stage, ...figures]: readonly string[]): string =>
  stage.padEnd(12) + figures.map((it) => it.padStart(9)).join('');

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
