import type { Reason } from 'angular-build-cache';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../testing/disk/scratch';
import { cacheSettingsOf } from '../command/cache-settings';
import { Reporter } from './reporter';
import { Tally } from './stages/tally';

const PATHS = ['a.ts', 'b.ts', 'c.ts', 'd.ts', 'e.ts', 'f.ts'];
const EDITED: Reason = { kind: 'edited', message: '`a.ts` was edited' };
const CHANGED: Reason = { kind: 'dependency', message: '`Api` changed' };

/** `a.ts` was edited, and so many others were checked for it. */
function summaryWith(dependents: number) {
  const checkReasons = Object.fromEntries(
    PATHS.slice(0, dependents + 1).map((it) => [it, it === 'a.ts' ? EDITED : CHANGED]),
  );
  const result = {
    ok: true,
    diagnostics: [],
    compiled: ['a.ts'],
    reused: PATHS.slice(1),
    reasons: { 'a.ts': EDITED },
  };
  return {
    milliseconds: 1200,
    result: { ...result, checkReasons, checked: Object.keys(checkReasons) },
  };
}

function reporterWith(settings: object) {
  const lines: string[] = [];
  const defaults = cacheSettingsOf({}, { workspace: scratchFolder(), tolerate: () => undefined });
  return { lines, reporter: new Reporter({ ...defaults, ...settings }, (it) => lines.push(it)) };
}

it.each([
  [2, {}, '1 compiled, 3 checked, 5 reused in 1200 ms'],
  [2, { hasQuickSizes: true }, '1 compiled, 3 checked, 5 reused in 1200 ms, with quick sizes'],
  [3, {}, '1 compiled, 4 checked, 5 reused in 1200 ms, mostly as `Api` changed'],
])('has one line for %d dependents and %j', (dependents, settings, line) => {
  const { lines, reporter } = reporterWith(settings);
  reporter.compiled(summaryWith(dependents));
  reporter.ended(summaryWith(dependents), { project: '', configuration: '' }, new Tally());
  expect(lines).toEqual([line]);
});

it('explains with one line for each reason, and a table of the stages', () => {
  const { lines, reporter } = reporterWith({ explain: true });
  const tally = new Tally();
  Object.assign(tally.of('styles'), { hits: 40, misses: 2, ms: 260 });
  for (const sheet of ['a.scss', 'b.scss']) tally.explain('styles', sheet, '`_theme.scss` changed');
  reporter.compiled(summaryWith(5));
  reporter.ended(summaryWith(5), { project: '', configuration: '' }, tally);
  expect(lines).toEqual([
    'b.ts, c.ts, d.ts and 2 more: checked because `Api` changed',
    'a.ts: `a.ts` was edited',
    expect.stringMatching(/^1 compiled/),
    'styles of a.scss, b.scss: ran because `_theme.scss` changed',
    'stage            hits   misses  seconds',
    'compile             5        1      1.2',
    'bundle              0        0      0.0',
    'styles             40        2      0.3',
  ]);
});

it('adds the first build of a project to the summary of a job and to the log, with names as text', () => {
  const summaryFile = join(scratchFolder(), 'summary.md');
  const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: summaryFile };
  const settings = cacheSettingsOf(env, { workspace: scratchFolder(), tolerate: () => undefined });
  const name = { project: '<b>|shop', configuration: 'production' };
  for (const dependents of [2, 0])
    reporterWith(settings).reporter.ended(summaryWith(dependents), name, new Tally());

  expect(readFileSync(summaryFile, 'utf8').trim().split(/\n+/)).toEqual([
    '### angular-build-cache, &#60;b&#62;&#124;shop, production',
    '1 compiled, 3 checked, 5 reused in 1200 ms',
    '| stage | hits | misses | seconds |',
    '| --- | --: | --: | --: |',
    '| compile | 5 | 1 | 1.2 |',
    '| bundle | 0 | 0 | 0.0 |',
  ]);
  expect(settings.store.log.read()).toMatchObject([
    { builds: [{ ...name, ok: true, compiled: 1, reused: 5 }] },
  ]);
});
