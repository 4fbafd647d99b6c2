import { generateKeys } from 'angular-build-cache/internal';
import { appendFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { plainOnDisk } from '../../../testing/apps/small-app';
import { scratchFolder, scratchProjectWith, writeFiles } from '../../../testing/disk/scratch';
import { cacheOf, command } from '../../../testing/processes/command';
import { BuildLog, LOG_NAME } from './build-log';

let processes = 0;
const passForNewProcess = () =>
  jest.spyOn(performance, 'timeOrigin', 'get').mockReturnValue(++processes);

/** A project whose commands each pass for a process of its own. */
function project(keys = {}) {
  const root = scratchProjectWith(plainOnDisk());
  const run = async (args: string[], env = keys) => {
    passForNewProcess();
    const { status, stdout, stderr } = await command([...args, '--cache-dir', cacheOf(root)], {
      env,
    });
    expect([status, stderr]).toEqual([0, '']);
    return stdout;
  };
  const build = async (rate: number) => {
    writeFiles(root, { 'rate.ts': `export const rate: number = ${rate};` });
    return JSON.parse(await run(['build', '-p', root, '--json'])).compiled;
  };
  const stats = async () => JSON.parse(await run(['stats', '--json']));
  return { run, build, stats, log: join(cacheOf(root), LOG_NAME) };
}

it('keeps what the last builds used, within a pack too', async () => {
  const { run, build, stats } = project();
  for (const rate of [1, 2, 3]) await build(rate);
  expect(await run(['prune', '--keep-builds', '2'])).toMatch(/^Removed .* that 2 builds used/);
  expect((await stats()).outputs).toBe(3);
  expect([await build(3), await build(2), await build(1)]).toEqual([[], [], ['rate.ts']]);
});

it('keeps all that a build without a change stood on', async () => {
  const { run, build } = project();
  for (const rate of [1, 1]) await build(rate);
  await run(['prune', '--keep-builds', '1']);
  expect(await build(2)).toEqual(['rate.ts']);
});

it('goes by days, and with both flags keeps what either keeps', async () => {
  const { run, build, stats, log } = project();
  for (const rate of [1, 2]) await build(rate);
  const old = `"at":${Date.now() - 8 * 86_400_000}`;
  writeFileSync(log, readFileSync(log, 'utf8').replace(/"at":\d+/g, old));
  await build(3);
  const outputsAfter = async (...flags: string[]) => (
    await run(['prune', ...flags]),
    (await stats()).outputs
  );
  expect(await outputsAfter('--older-than', '9')).toBe(4);
  expect(await outputsAfter('--older-than', '7', '--keep-builds', '2')).toBe(3);
  expect(await outputsAfter('--older-than', '7')).toBe(2);
});

it('removes nothing from a folder whose log tells of no build', async () => {
  const { run, build, stats, log } = project();
  await build(1);
  writeFileSync(log, 'damaged\n{"run":1}\n');
  expect(await run(['prune'])).toMatch(/^Removed nothing/);
  expect((await stats()).outputs).toBe(2);
});

it('signs a smaller pack anew, and without the key leaves it whole', async () => {
  const { signingKey } = await generateKeys();
  const { run, build, stats } = project({ ANGULAR_BUILD_CACHE_SIGNING_KEY: signingKey });
  for (const rate of [1, 2]) await build(rate);
  await run(['prune', '--keep-builds', '1'], {});
  expect((await stats()).outputs).toBe(3);
  await run(['prune', '--keep-builds', '1']);
  expect([(await stats()).outputs, await build(2)]).toEqual([2, []]);
});

it('lets stats tell what each project saved against its last build from nothing', async () => {
  const { run, build, stats, log } = project();
  await build(1);
  const add = (id: string, milliseconds: number, compiled: number, more = {}) => {
    const builds = [
      {
        project: 'shop\n',
        configuration: 'qa',
        ok: true,
        milliseconds,
        compiled,
        reused: 20 - compiled,
        ...more,
      },
    ];
    appendFileSync(
      log,
      `${JSON.stringify({ run: id, at: 0, hits: { local: 3, remote: 1 }, builds })}\n`,
    );
  };
  add('warm', 3000, 0);
  expect((await stats()).builds[0].savedMilliseconds).toBeNull();
  add('cold', 20_000, 20);
  add('edit', 5000, 4);
  add('failed', 1000, 0, { ok: false });
  expect((await stats()).builds).toMatchObject([
    { builds: 4, hitRate: 0.7, coldMilliseconds: 20_000, savedMilliseconds: 32_000 },
    { configuration: 'build', builds: 1, hitRate: 0 },
  ]);
  expect(await run(['stats'])).toMatch(
    /shop\\u000a +qa +4 +70% +25% +5.0 s +32.0 s\n[^]*an estimate/,
  );
});

it('keeps the log within its limit, by the last use of each record', () => {
  const dir = scratchFolder();
  for (let run = 0; run < 40; run++) {
    passForNewProcess();
    const names = ['shared-1', 'shared-2', `own-${String(run).padStart(4, '0')}`];
    new BuildLog(dir, 1000).addUse({ names });
    expect(statSync(join(dir, LOG_NAME)).size).toBeLessThanOrEqual(1000);
  }
  jest.restoreAllMocks();
  const [last, before] = new BuildLog(dir, 1000).read().map(({ marks }) => [...marks]);
  expect([last, before]).toEqual([['shared-1', 'shared-2', 'own-0039'], ['own-0038']]);
});
