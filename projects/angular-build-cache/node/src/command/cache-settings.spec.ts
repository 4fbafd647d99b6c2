import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { plainOnDisk } from '../../../testing/apps/small-app';
import { scratchFolder, scratchProjectWith, writeFiles } from '../../../testing/disk/scratch';
import { command } from '../../../testing/processes/command';
import { Flags } from './arguments';
import { SETTINGS } from '../settings/setting-names';
import { cacheSettingsOf as settingsOf } from './cache-settings';

const variables = (values: Record<string, string>) =>
  Object.fromEntries(
    Object.entries(values).map(([name, value]) => [`ANGULAR_BUILD_CACHE_${name}`, value]),
  );
const REMOTE = 'http://127.0.0.1/cache';

/** Throws for what would be tolerated. */
const cacheSettingsOf = (env: NodeJS.ProcessEnv, source = {}) =>
  settingsOf(env, {
    tolerate(problem) {
      throw new Error(problem);
    },
    ...source,
  });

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
  ['MODE', 'of'],
  ['MAX_BYTES', '1GB'],
  ['MAX_MODULES', '0'],
  ['MAX_MODULE_BYTES', '-1'],
  ['REMOTE', 's3://'],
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

describe('package.json', () => {
  function committed(settings: unknown, env = {}) {
    const workspace = scratchFolder();
    const manifest = JSON.stringify({ 'angular-build-cache': settings });
    writeFiles(workspace, { 'package.json': `\uFEFF${manifest}` });
    const problems: string[] = [];
    const tolerate = (problem: string) => problems.push(problem);
    return { ...cacheSettingsOf(variables(env), { workspace, tolerate }), workspace, problems };
  }
  const TEAM = {
    ...{ mode: 'required', sizes: 'quick', explain: true, dir: 'cache', report: 'report.jsonl' },
    ...{ remote: REMOTE, remoteWrite: true, maxModules: 5 },
  };

  it('has settings, whose paths start at the workspace', () => {
    const { workspace, ...settings } = committed(TEAM);
    expect(settings).toMatchObject({
      ...{ mode: 'required', hasQuickSizes: true, explain: true, problems: [] },
      store: { directory: join(workspace, 'cache') },
      reportFile: join(workspace, 'report.jsonl'),
      remote: { writable: true },
      limits: { maxModules: 5 },
    });
  });

  it('gives way to variables', () => {
    const env = { MODE: 'on', SIZES: 'exact', EXPLAIN: '0', REMOTE: 'false', MAX_MODULES: '7' };
    expect(committed(TEAM, env)).toMatchObject({
      ...{ mode: 'on', hasQuickSizes: false, explain: false, remote: undefined },
      limits: { maxModules: 7 },
    });
  });

  it.each([
    [{ size: 'quick' }, {}, /^"angular-build-cache.size" in package.json .* nearest is "sizes"/],
    [{ directory: 'cache' }, {}, /nearest is "dir"/],
    [{ remoteWrtie: true }, {}, /nearest is "remoteWrite"/],
    [
      {},
      { EXPLIAN: '1' },
      /^ANGULAR_BUILD_CACHE_EXPLIAN .* nearest is ANGULAR_BUILD_CACHE_EXPLAIN/,
    ],
    [
      { sizes: 'fast' },
      {},
      /"angular-build-cache.sizes" in package.json is "fast".* exact or quick/,
    ],
    [{ verify: 'yes' }, {}, /"angular-build-cache.verify" in package.json must be true or false/],
    [{ maxBytes: 1.5 }, {}, /"angular-build-cache.maxBytes" in package.json is "1.5"/],
    [{ remote: 'cache' }, {}, /"angular-build-cache.remote" in package.json is "cache"/],
    ['on', {}, /"angular-build-cache" in package.json is no object/],
  ])('gets one line for %j with the variables %j', (settings, env, problem) => {
    expect(committed(settings, env).problems).toEqual([expect.stringMatching(problem)]);
  });

  it.each(['token', 'signingKey'])('refuses a %s without showing it', (name) => {
    const { problems, store } = committed({ [name]: 'hunter2' });
    expect(problems).toEqual([expect.stringMatching(/is a secret.* ANGULAR_BUILD_CACHE_/)]);
    expect([problems[0].includes('hunter2'), store.keyring]).toEqual([false, undefined]);
  });

  it.each([[[]], [7], [null], ['']])('trusts no server with the public key %j', (publicKey) => {
    const { remote, store, problems } = committed({ remote: REMOTE, publicKey });
    expect([remote, store.keyring, problems.length]).toEqual([undefined, expect.anything(), 1]);
  });

  it('has a schema for each setting that may stand there', () => {
    const schema = JSON.parse(
      readFileSync(join(__dirname, '../../../settings.schema.json'), 'utf8'),
    );
    expect(Object.keys(schema.properties['angular-build-cache'].properties)).toEqual(
      Object.entries(SETTINGS).flatMap(([name, { type }]) => (type === 'secret' ? [] : name)),
    );
  });
});

it.each([
  ['on', 0],
  ['required', 2],
])('has build warn of a wrong setting, and in the mode %s exit with %d', async (MODE, status) => {
  const root = scratchProjectWith(plainOnDisk());
  const env = variables({ DIR: join(root, '../cache'), REMOTE: 'cache', MODE });
  expect(await command(['build', '-p', root], { env })).toMatchObject({
    status,
    stderr: expect.stringMatching(/^warning: ANGULAR_BUILD_CACHE_REMOTE is "cache"/),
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
