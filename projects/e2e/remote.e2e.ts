import type { BuildResult } from 'angular-build-cache';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchProject, writeFiles } from '../angular-build-cache/testing/disk/scratch';
import { type CacheServer, startNginx, startTurborepo } from './support/cache-servers';
import { DIST } from './support/library';
import { run } from './support/run';
import { SMALL_PROJECT, SMALL_PROJECT_MODULES } from './support/small-project';

const TOKEN = 'secret-7f3a';
const COMMAND = ['node', join(DIST, 'bin/angular-build-cache.mjs')];
const CACHE_FOLDER = '.angular/angular-build-cache';
const ALL_REUSED = { compiled: [], reused: SMALL_PROJECT_MODULES, warnings: [] };

/** A new copy of the project, with an empty local cache. */
function checkout(under = '', edits = {}): string {
  const root = scratchProject(under);
  writeFiles(root, { ...SMALL_PROJECT, ...edits });
  return root;
}

/** The files under a folder, by path. */
function filesIn(folder: string): Record<string, string> {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(
    paths.map((path) => [path.slice(folder.length + 1), readFileSync(path, 'latin1')]),
  );
}

async function build(root: string, flags: string[] = [], token = TOKEN, env = {}) {
  const command = [...COMMAND, 'build', '--json', ...flags];
  const { stdout, stderr } = await run(root, command, { ANGULAR_BUILD_CACHE_TOKEN: token, ...env });
  expect(stdout + stderr).not.toContain(token);
  const { compiled, reused } = JSON.parse(stdout) as BuildResult;
  const warnings = stderr.split('\n').filter(Boolean);
  return { compiled, reused, warnings, outputs: filesIn(join(root, 'out')) };
}

let nginx: CacheServer;
let turborepo: CacheServer;
let signingTurborepo: CacheServer;
/** A checkout that was built with no server, and what that gave. */
let original: string;
let outputs: Record<string, string>;

beforeAll(async () => {
  nginx = await startNginx(TOKEN);
  turborepo = await startTurborepo(TOKEN);
  signingTurborepo = await startTurborepo(TOKEN, { TURBO_REMOTE_CACHE_SIGNATURE_KEY: 'key-51be' });
  original = checkout();
  ({ outputs } = await build(original));
});
afterAll(() => Promise.all([nginx?.stop(), turborepo?.stop(), signingTurborepo?.stop()]));

const teamOn = ({ url }: CacheServer, team: string) => [
  ...['--remote', `${url}?teamId=${team}`],
  ...['--remote-protocol', 'turborepo'],
];

describe.each([
  {
    name: 'nginx with WebDAV',
    server: () => nginx,
    remote: (space: string) => ['--remote', `${nginx.url}/${space}`],
  },
  {
    name: 'turborepo-remote-cache',
    server: () => turborepo,
    remote: (space: string) => teamOn(turborepo, space),
  },
  {
    name: 'turborepo-remote-cache with a signature key',
    server: () => signingTurborepo,
    remote: (space: string) => teamOn(signingTurborepo, space),
  },
])('$name', ({ server, remote }) => {
  beforeAll(async () => {
    const first = await build(checkout(), [...remote('team'), '--remote-write']);
    expect(first).toMatchObject({ compiled: SMALL_PROJECT_MODULES, warnings: [] });
  });

  it('spares a checkout at another path and depth all compiling, and fills its cache', async () => {
    const root = checkout('ci runner/deep/café');
    expect(await build(root, remote('team'))).toEqual({ ...ALL_REUSED, outputs });
    expect(await build(root)).toEqual({ ...ALL_REUSED, outputs });
  });

  it('leaves only an edited module to compile, and is not written to unless asked', async () => {
    const stored = filesIn(server().storage);
    const root = checkout('', { 'src/badge.html': '<em>{{ count() }}</em>' });
    const edited = await build(root, remote('team'));
    expect(edited).toMatchObject({ compiled: ['src/badge.ts'], warnings: [] });
    expect(edited.outputs).toEqual({ ...outputs, 'badge.js': expect.stringContaining('"em"') });
    expect(filesIn(server().storage)).toEqual(stored);
  });

  it('can be filled from a warm local cache', async () => {
    expect(await build(original, [...remote('late'), '--remote-write'])).toMatchObject(ALL_REUSED);
    expect(await build(checkout(), remote('late'))).toEqual({ ...ALL_REUSED, outputs });
  });

  it('carries signed records, and lets their packs grow', async () => {
    const { stdout } = await run(original, [...COMMAND, 'keygen']);
    const [writer, reader] = stdout.split('\n').map((it) => Object.fromEntries([it.split('=')]));
    const edits = { 'src/badge.html': '<em>{{ count() }}</em>' };
    const root = checkout();
    const write = () => build(root, [...remote('signed'), '--remote-write'], TOKEN, writer);
    await write();
    writeFiles(root, edits);
    const edited = await write();
    expect(edited).toMatchObject({ compiled: ['src/badge.ts'], warnings: [] });

    const read = await build(checkout('', edits), remote('signed'), TOKEN, reader);
    expect(read).toEqual({ ...ALL_REUSED, outputs: edited.outputs });
  });

  it('costs one warning with a wrong token', async () => {
    const stored = filesIn(server().storage);
    const refused = await build(original, [...remote('other'), '--remote-write'], 'wrong-9c1d');
    expect(refused.warnings).toEqual([expect.stringContaining('401 (it refused the token')]);
    expect(refused.outputs).toEqual(outputs);
    expect(filesIn(server().storage)).toEqual(stored);
  });
});

describe('nginx as a static host', () => {
  it('serves a copy of a cache folder', async () => {
    cpSync(join(original, CACHE_FOLDER), join(nginx.storage, 'static/copy'), { recursive: true });
    const result = await build(checkout('elsewhere'), ['--remote', `${nginx.url}/static/copy`]);
    expect(result).toEqual({ ...ALL_REUSED, outputs });
  });

  it('has the missing setting named when it is written to', async () => {
    const result = await build(original, [
      '--remote',
      `${nginx.url}/static/none`,
      '--remote-write',
    ]);
    expect(result.warnings).toEqual([expect.stringMatching(/405.*dav_methods PUT/)]);
  });
});

it("lets the docs' token for readers read, and not write", async () => {
  const remote = ['--remote', `${nginx.url}/team`, '--remote-write'];
  const root = checkout('', { 'src/tax.ts': 'export {};' });
  expect(await build(root, remote, 'READ_TOKEN')).toMatchObject({
    compiled: ['src/tax.ts'],
    warnings: [expect.stringMatching(/could not write.*401/)],
  });
});

it("names the setting when a body is over nginx's limit", async () => {
  const result = await build(original, ['--remote', `${nginx.url}/small`, '--remote-write']);
  expect(result.warnings).toEqual([expect.stringMatching(/413.*client_max_body_size/)]);
  expect(result.outputs).toEqual(outputs);
});
