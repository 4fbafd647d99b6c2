import { stripVTControlCharacters } from 'node:util';
import { appOnDisk, plainOnDisk } from '../../../../testing/apps/small-app';
import { filesUnder } from '../../../../testing/disk/on-disk';
import { scratchProjectWith, writeFiles } from '../../../../testing/disk/scratch';
import { buildCommand, cacheOf, command } from '../../../../testing/processes/command';
import { ngc } from '../../../../testing/reference/ngc';
import { forge } from '../../../../testing/stores/stored-values';

it('stands in for ngc through warnings and errors, and ends with one summary line', async () => {
  const root = scratchProjectWith({ ...appOnDisk(), 'badge.html': '<b>{{ label }}</b>' });
  const good = ngc(root);
  for (const counts of ['2 compiled, 0 reused', '0 compiled, 2 reused']) {
    const { status, stdout, stderr } = await buildCommand(root);
    expect([status, filesUnder(root)]).toEqual([0, good.outputs]);
    expect(stderr).toBe(`${good.diagnostics.join('\n')}\n`);
    expect(stdout).toMatch(new RegExp(`^${counts}, \\d checked, \\d warnings? in \\d+ ms\\n$`));
  }

  writeFiles(root, { 'badge.html': '<b [nope]="1">{{ gone }}</b>', 'new.ts': '' });
  const { status, stdout, stderr } = await buildCommand(root);
  expect([status, filesUnder(root)]).toEqual([1, good.outputs]);
  expect(stderr).toBe(`${ngc(root).diagnostics.join('\n')}\n`);
  expect(stdout).toMatch(/^Build failed with 2 errors, \d checked in \d+ ms\n$/);
});

it('checks and caches with --noEmit, but writes nothing', async () => {
  const root = scratchProjectWith(plainOnDisk());
  expect([(await buildCommand(root, '--noEmit')).status, filesUnder(root)]).toEqual([0, {}]);
  expect((await buildCommand(root)).stdout).toMatch(/^0 compiled/);
});

it('prints the reasons with --explain', async () => {
  const root = scratchProjectWith(plainOnDisk());
  await buildCommand(root);
  writeFiles(root, { 'rate.ts': 'export const rate = 3;' });
  const { stdout } = await buildCommand(root, '--explain');
  expect(stdout).toMatch(
    /(^|\n)rate\.ts: `rate\.ts` was edited\n1 compiled, 1 reused, \d checked in \d+ ms\n$/,
  );
});

it('prints only the result, without outputs, with --json', async () => {
  const root = scratchProjectWith(plainOnDisk());
  const reason = { kind: 'new', message: 'it is new to the cache' };
  expect(JSON.parse((await buildCommand(root, '--json', '--explain')).stdout)).toEqual({
    ok: true,
    diagnostics: [],
    compiled: ['rate.ts', 'price.ts'],
    reused: [],
    reasons: { 'rate.ts': reason, 'price.ts': reason },
    checked: expect.any(Array),
    checkReasons: expect.any(Object),
  });

  writeFiles(root, { 'rate.ts': 'export const rate: number = "\x9b";' });
  const { status, stdout, stderr } = await buildCommand(root, '--json');
  expect([status, stderr]).toEqual([1, '']);
  expect(JSON.parse(stdout).diagnostics).toMatchObject([
    { path: 'rate.ts', code: 'TS2322', formatted: expect.stringContaining('\x9b') },
  ]);
});

describe('--verify', () => {
  it('passes a sound cache', async () => {
    const root = scratchProjectWith(plainOnDisk());
    await buildCommand(root);
    const { status, stdout } = await buildCommand(root, '--verify');
    expect(status).toBe(0);
    expect(stdout).toMatch(/^0 compiled.*; equal to a clean build\n$/);
  });

  it('fails on a wrong output, and does not write it', async () => {
    const root = scratchProjectWith(plainOnDisk());
    await buildCommand(root);
    await forge(cacheOf(root), (json) => json.replace('10 * rate', '99 * rate'));
    const { status, stdout, stderr } = await buildCommand(root, '--verify');
    expect([status, filesUnder(root)]).toEqual([1, ngc(root).outputs]);
    expect(stderr).toBe('verify: the output out/price.js differs from that of a clean build\n');
    expect(stdout).toContain('1 difference from a clean build');
  });

  it('replaces the records, so that the next build is right', async () => {
    const root = scratchProjectWith(plainOnDisk());
    await buildCommand(root);
    await forge(cacheOf(root), (json) => json.replace('10 * rate', '99 * rate'));
    expect((await buildCommand(root, '--verify')).stdout).toContain('its records were replaced');
    const { status, stdout } = await buildCommand(root, '--verify');
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^0 compiled/)]);
  });

  it('names another order in a union, and passes', async () => {
    const union = { 'rate.ts': 'export const rate = 1 as 1 | 2;' };
    const root = scratchProjectWith({ ...plainOnDisk({ declaration: true }), ...union });
    await buildCommand(root);
    const swap = (json: string) => json.replace(/: ([12]) \| ([12]);/, ': $2 | $1;');
    await forge(cacheOf(root), swap);
    const { status, stdout, stderr } = await buildCommand(root, '--verify');
    expect(status).toBe(0);
    expect(stderr).toMatch(/^verify: the output out\/rate.d.ts .* only in the order of a union\n$/);
    expect(stdout).toContain('equal to a clean build but for the order in unions');
  });

  it('fails on a wrong diagnostic', async () => {
    const root = scratchProjectWith({ ...plainOnDisk(), 'rate.ts': 'export const rate = nope;' });
    expect((await buildCommand(root, '--verify')).stdout).toContain('equal to a clean build');
    await forge(cacheOf(root), (json) => json.replaceAll('TS2304', 'TS9999'));
    const { stderr } = await buildCommand(root, '--verify');
    expect(stderr).toContain('verify: only a clean build reports rate.ts:1:21 TS2304');
    expect(stderr).toContain('verify: a clean build does not report rate.ts:1:21 TS9999');
  });
});

describe('on a terminal', () => {
  const failOn = (env: Record<string, string>, isTTY = true) => {
    const root = scratchProjectWith({ ...plainOnDisk(), 'rate.ts': 'export const rate = nope;' });
    return command(['build', '-p', root, '--cache-dir', cacheOf(root)], { isTTY, env });
  };
  const CLEAR_LINE = '\r\x1b[K';

  it('shows progress and takes it away, and colours what stays', async () => {
    const { stdout, stderr } = await failOn({});
    expect(stderr).toContain('Checking 0/2…');
    const stays = stderr.split(CLEAR_LINE).at(-1)!;
    expect(stays).toContain('\x1b[91merror');
    expect(stdout).toContain('\x1b[91mBuild failed');
    expect(stripVTControlCharacters(stays)).toBe((await failOn({}, false)).stderr);
  });

  it('honours NO_COLOR', async () => {
    const { stdout, stderr } = await failOn({ NO_COLOR: '1', FORCE_COLOR: '1' });
    expect((stdout + stderr).replaceAll(CLEAR_LINE, '')).not.toContain('\x1b');
  });

  it('sends no escape sequence to a dumb one', async () => {
    const { stdout, stderr } = await failOn({ TERM: 'dumb' });
    expect(stdout + stderr).not.toContain('\x1b');
  });
});

it('escapes control characters from names and sources', async () => {
  const name = 'a\x1b[2J\x07\u202eb.ts';
  const root = scratchProjectWith({ ...plainOnDisk(), [name]: '' });
  const explained = await buildCommand(root, '--explain');
  expect(explained.stdout).toContain('a\\u001b[2J\\u0007\\u202eb.ts: it is new');

  writeFiles(root, { [name]: 'export const text: number = "\x1b]0;title\x07\x9b\b";' });
  const { stderr } = await buildCommand(root);
  expect(stderr).toContain(']0;title\\u0007\\u009b\\u0008');
  expect(stderr.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);

  writeFiles(root, { 'two\nlines.ts': 'broken(' });
  expect((await buildCommand(root)).stderr).toMatch(/^two\\u000alines\.ts:1:/);
});

it.each([
  ['a malformed tsconfig', { 'tsconfig.json': '{ "files": [' }, [], /tsconfig\.json.*Mend/s],
  ['an outDir that is a file', { out: '' }, [], /cannot write .*out\/rate\.js/],
  ['too many modules', {}, ['--max-modules', '1'], /more than 1 modules.*--max-modules/],
  ['too large a module', {}, ['--max-module-bytes', '9'], /larger than 9 bytes.*--max-module-b/],
])('ends with exit code 2 and no stack trace for %s', async (_, files, flags, message) => {
  const { status, stderr } = await buildCommand(
    scratchProjectWith({ ...plainOnDisk(), ...files }),
    ...flags,
  );
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(status).toBe(2);
});
