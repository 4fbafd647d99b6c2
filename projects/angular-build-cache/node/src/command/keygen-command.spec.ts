import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { plainOnDisk } from '../../../testing/apps/small-app';
import { scratchProjectWith } from '../../../testing/disk/scratch';
import { cacheOf, command } from '../../../testing/processes/command';
import { serve } from '../../../testing/servers/loopback';
import { Shelf } from '../../../testing/servers/shelf';
import { forge } from '../../../testing/stores/stored-values';

/** The variables of a writer and of a reader. */
async function keygen(): Promise<Record<string, string>[]> {
  const lines = (await command(['keygen'])).stdout.trimEnd().split('\n');
  return lines.map((line) => Object.fromEntries([line.split('=')]));
}

async function build(root: string, env = {}, ...flags: string[]) {
  const args = ['build', '-p', root, '--cache-dir', cacheOf(root), '--json', ...flags];
  const { stdout, stderr } = await command(args, { env });
  const rate = readFileSync(join(root, 'out/rate.js'), 'utf8').match(/\d+/)![0];
  return { compiled: JSON.parse(stdout).compiled.length, stderr, rate };
}

it('prints a new pair each time, as variables', async () => {
  const pair = await keygen();
  expect(pair).toEqual([
    { ANGULAR_BUILD_CACHE_SIGNING_KEY: expect.stringMatching(/^ed25519-private-\w{64}$/) },
    { ANGULAR_BUILD_CACHE_PUBLIC_KEY: expect.stringMatching(/^ed25519-public-\w{64}$/) },
  ]);
  expect(await keygen()).not.toEqual(pair);
});

it('makes keys by which a reader takes the records of its own writer alone', async () => {
  const [[writer, reader], [, stranger]] = [await keygen(), await keygen()];
  const remote = ['--remote', await serve(new Shelf().listener)];
  const checkout = () => scratchProjectWith(plainOnDisk());
  await build(checkout(), writer, ...remote, '--remote-write');
  expect(await build(checkout(), reader, ...remote)).toMatchObject({ compiled: 0, stderr: '' });
  expect(await build(checkout(), stranger, ...remote)).toMatchObject({
    compiled: 2,
    stderr: expect.stringMatching(/^warning: .*not signed by a trusted key.*\n$/),
  });
});

it('makes keys that hold without a server, against records and the note of the last build', async () => {
  const root = scratchProjectWith(plainOnDisk());
  await build(root);
  await forge(cacheOf(root), (json) => json.replace('rate = 2', 'rate = 666'));

  for (const keys of await keygen()) {
    expect(await build(root)).toEqual({ compiled: 0, stderr: '', rate: '666' });
    expect(await build(root, keys)).toMatchObject({ compiled: 2, rate: '2' });
    await build(root);
    expect(await build(root, keys)).toMatchObject({ rate: '2' });
    await forge(cacheOf(root), (json) => json.replace('rate = 2', 'rate = 666'));
  }
});

it('makes keys under which the outputs of a build without them are still tidied', async () => {
  const root = scratchProjectWith(plainOnDisk());
  await build(root);
  rmSync(join(root, 'price.ts'));
  await build(root, (await keygen())[1]);
  expect(() => readFileSync(join(root, 'out/price.js'))).toThrow('ENOENT');
});
