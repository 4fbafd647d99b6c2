import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { plainOnDisk } from '../../../testing/apps/small-app';
import { scratchProjectWith } from '../../../testing/disk/scratch';
import { command } from '../../../testing/processes/command';
import { Flags } from './arguments';
import { cacheSettingsOf } from './cache-settings';

const variables = (values: Record<string, string>) =>
  Object.fromEntries(
    Object.entries(values).map(([name, value]) => [`ANGULAR_BUILD_CACHE_${name}`, value]),
  );
const REMOTE = 'http://127.0.0.1/cache';

it('takes paths that are given from the current folder', () => {
  expect(cacheSettingsOf({}, { workspace: '/shop' })).toMatchObject({
    store: { directory: '/shop/.angular/angular-build-cache' },
    remote: undefined,
    explain: false,
    verify: false,
    reportFile: undefined,
  });
  expect(cacheSettingsOf(variables({ DIR: 'a', REPORT: 'b' }))).toMatchObject({
    store: { directory: resolve('a') },
    reportFile: resolve('b'),
  });
});

it.each([
  ['', false],
  ['0', false],
  ['False', false],
  ['1', true],
  ['true', true],
])('takes the switch "%s" as %s', (value, isOn) => {
  const env = variables({ REMOTE, EXPLAIN: value, VERIFY: value, REMOTE_WRITE: value });
  const { explain, verify, remote } = cacheSettingsOf(env);
  expect([explain, verify, remote?.writable]).toEqual([isOn, isOn, isOn]);
});

it('has no remote store without its address, whatever else is set', () => {
  expect(cacheSettingsOf(variables({ REMOTE: '', REMOTE_WRITE: '1' })).remote).toBeUndefined();
});

it('lets a flag win', () => {
  const known = { 'cache-dir': { value: 'DIR', help: '' }, remote: { value: 'URL', help: '' } };
  const flags = new Flags(['--cache-dir', '/flag', '--remote', `${REMOTE}/flag`], known);
  const { store, remote } = cacheSettingsOf(variables({ DIR: '/a', REMOTE }), { flags });
  expect([store.directory, remote?.name]).toEqual(['/flag', `the remote store at ${REMOTE}/flag`]);
});

it.each([
  ['REMOTE', 'cache'],
  ['REMOTE_PROTOCOL', 's3'],
  ['REMOTE_WRITE', 'perhaps'],
  ['TOKEN', 'naïve'],
  ['SIGNING_KEY', 'hunter2'],
  ['PUBLIC_KEY', ','],
  ['EXPLAIN', '2'],
  ['VERIFY', 'no'],
])('refuses a bad %s by its name', (name, value) => {
  expect(() => cacheSettingsOf(variables({ REMOTE, [name]: value }))).toThrow(
    `angular-build-cache: ANGULAR_BUILD_CACHE_${name} `,
  );
});

describe('a wrong setting that is tolerated', () => {
  function tolerating(name: string, value: string) {
    const tolerate = jest.fn();
    const settings = cacheSettingsOf(variables({ REMOTE, [name]: value }), { tolerate });
    expect(tolerate.mock.calls).toEqual([
      [expect.stringContaining(`ANGULAR_BUILD_CACHE_${name} `)],
    ]);
    return settings;
  }

  it.each([
    ['REMOTE', 'cache'],
    ['REMOTE_PROTOCOL', 's3'],
    ['REMOTE_WRITE', 'perhaps'],
    ['TOKEN', 'naïve'],
  ])('leaves the local store as it is: %s', (name, value) => {
    const { remote, store } = tolerating(name, value);
    expect([remote, store.keyring]).toEqual([undefined, undefined]);
  });

  it.each(['SIGNING_KEY', 'PUBLIC_KEY'])(
    'does not turn the checking of signatures off: %s',
    (name) => {
      const { remote, store } = tolerating(name, 'hunter2');
      expect([remote, store.keyring]).toEqual([undefined, expect.anything()]);
    },
  );

  it('is off if it is a switch', () => {
    expect(tolerating('VERIFY', 'no')).toMatchObject({ verify: false, remote: expect.anything() });
  });
});

it('serves build, stats and clean, and reports each build on a line', async () => {
  const root = scratchProjectWith(plainOnDisk());
  const [DIR, REPORT] = [join(root, '../cache'), join(root, '../reports/builds.jsonl')];
  const run = (...args: string[]) => command(args, { env: variables({ DIR, REPORT }) });
  await run('build', '-p', root);
  await run('build', '-p', root);

  const lines = readFileSync(REPORT, 'utf8').trimEnd().split('\n');
  const reports = lines.map((line) => JSON.parse(line));
  expect(reports.map(({ compiled }) => compiled.length)).toEqual([2, 0]);
  expect(reports[0]).not.toHaveProperty('outputs');
  expect(existsSync(DIR)).toBe(true);
  expect(JSON.parse((await run('stats', '--json')).stdout)).toMatchObject({ modules: 2 });
  expect((await run('clean')).stdout).toContain(DIR);
});
