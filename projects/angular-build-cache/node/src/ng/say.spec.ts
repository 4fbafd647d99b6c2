import { capture } from '../../../testing/processes/command';
import { say, sayNotCached } from './say';

it.each([
  ['', 'stdout'],
  ['1', 'stderr'],
])('with NG_BUILD_LOGS_JSON="%s" prints to %s', async (NG_BUILD_LOGS_JSON, stream) => {
  const printed = await capture(() => say('4 reused'), { env: { NG_BUILD_LOGS_JSON } });
  expect(printed).toEqual({ stdout: '', stderr: '', [stream]: 'angular-build-cache: 4 reused\n' });
});

it('keeps the name of the default folder in a warning', async () => {
  const warning = 'warning: could not write the cache folder /.angular/angular-build-cache: ENOSPC';
  expect((await capture(() => say(warning))).stdout).toBe(`angular-build-cache: ${warning}\n`);
});

it('gives a cause on one line, without its prefix and with no control character', async () => {
  const cause = new Error('angular-build-cache: cannot read\n  a\x1b[2J.ts');
  const { stdout } = await capture(() => sayNotCached(cause));
  expect(stdout).toMatch(/^angular-build-cache: not cached, .* by itself: cannot read a.*\.ts\n$/);
  expect(stdout).not.toContain('\x1b');
});
