import { join } from 'node:path';
import { scratchProject, writeFiles } from '../angular-build-cache/testing/disk/scratch';
import { cacheSettingsOf } from '../angular-build-cache/node/src/command/cache-settings';
import { type CacheServer, startS3 } from './support/cache-servers';
import { DIST } from './support/library';
import { run } from './support/run';
import { SMALL_PROJECT, SMALL_PROJECT_MODULES } from './support/small-project';

const SECRET = 'secret-7f3a';
let server: CacheServer;

beforeAll(async () => void (server = await startS3('cache', 'ci', SECRET)));
afterAll(() => server?.stop());

const variables = (remote: string, more = {}) => ({
  ANGULAR_BUILD_CACHE_REMOTE: remote,
  AWS_ACCESS_KEY_ID: 'ci',
  AWS_SECRET_ACCESS_KEY: SECRET,
  AWS_SESSION_TOKEN: '',
  AWS_ENDPOINT_URL_S3: server.url,
  no_proxy: '127.0.0.1',
  ...more,
});

/** In a fresh checkout. */
async function build(remote: string, more = {}) {
  const root = scratchProject();
  writeFiles(root, SMALL_PROJECT);
  const command = ['node', join(DIST, 'bin/angular-build-cache.mjs'), 'build', '--json'];
  const { stdout, stderr } = await run(root, command, variables(remote, more));
  expect(stdout + stderr).not.toContain(SECRET);
  return { compiled: JSON.parse(stdout).compiled, stderr };
}

const WRITE = { ANGULAR_BUILD_CACHE_REMOTE_WRITE: '1' };

it('serves a fresh checkout what another has written under the same prefix', async () => {
  const all = { compiled: SMALL_PROJECT_MODULES, stderr: '' };
  expect(await build('s3://cache/team (é)/shop', WRITE)).toEqual(all);
  expect(await build('s3://cache/team (é)/shop/')).toEqual({ compiled: [], stderr: '' });
  expect(await build('s3://cache')).toEqual(all);
});

it.each([
  ['s3://cache/shop', { AWS_SECRET_ACCESS_KEY: 'wrong' }, 'check AWS_SECRET_ACCESS_KEY'],
  ['s3://cache/shop', { AWS_ACCESS_KEY_ID: '', AWS_SECRET_ACCESS_KEY: '' }, '403 AccessDenied'],
  ['s3://absent/shop', {}, '404 NoSuchBucket'],
])('builds without %s for %j, with one warning', async (remote, more, cause) => {
  const { compiled, stderr } = await build(remote, more);
  expect(compiled).toEqual(SMALL_PROJECT_MODULES);
  expect(stderr.trim().split('\n')).toEqual([expect.stringContaining(cause)]);
});

it('leaves a value alone that is no longer the one that a write was made of', async () => {
  const store = cacheSettingsOf(variables('s3://cache/race', WRITE), {
    tolerate: jest.fn(),
  }).remote!;
  const key = 'a'.repeat(32);
  const read = async () => (await store.read([key])).get(key);
  const write = (byte: number, base?: Uint8Array) =>
    store.write(new Map([[key, Uint8Array.of(byte)]]), new Map([[key, base]]));
  await write(1);
  await write(2);
  const first = await read();
  await write(3, first);
  await write(4, first);
  expect([first![0], (await read())![0]]).toEqual([1, 3]);
});
