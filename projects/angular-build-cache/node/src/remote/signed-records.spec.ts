import { type RemoteStoreOptions, withRemoteStore, ɵcompilerFeature } from 'angular-build-cache';
import { generateKeys } from 'angular-build-cache/internal';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { remoteStoreFactory } from '../../../internal/src/remote/remote-store';
import { PLAIN, PLAIN_TSCONFIG } from '../../../testing/apps/small-app';
import { scratchFolder, scratchProject } from '../../../testing/disk/scratch';
import { startInstance } from '../../../testing/instances/instance';
import { warmPlatform } from '../../../testing/instances/warm-api';
import { serve } from '../../../testing/servers/loopback';
import { Shelf } from '../../../testing/servers/shelf';
import { forge } from '../../../testing/stores/stored-values';
import { withDiskStore } from '../store/with-disk-store';

type Options = Omit<RemoteStoreOptions, 'url'>;
type Keys = Awaited<ReturnType<typeof generateKeys>>;

const UNSIGNED = expect.stringMatching(/^the remote store at .* not signed by a trusted key/);
const HIT = { compiled: [], warnings: [], isForged: false };
const MISS = { compiled: ['rate.ts', 'price.ts'], warnings: [], isForged: false };
const REFUSED = { ...MISS, warnings: [UNSIGNED] };

let ours: Keys;
let theirs: Keys;
beforeAll(async () => ([ours, theirs] = [await generateKeys(), await generateKeys()]));
const writer = ({ signingKey } = ours): Options => ({ signingKey, write: true });
const reader = ({ publicKey } = ours): Options => ({ publicKey });

/** One build by a new instance. */
async function build(shelf: Shelf, options: Options, dir = scratchFolder()) {
  const { build, destroy, warnings } = startInstance(
    ɵcompilerFeature(() => warmPlatform(scratchProject())),
    withDiskStore({ dir }),
    withRemoteStore({ url: await serve(shelf.listener), ...options }),
  );
  const { compiled, outputs } = await build(PLAIN, { tsconfig: PLAIN_TSCONFIG });
  await destroy();
  return { compiled, warnings: warnings(), isForged: outputs['out/rate.js'].includes('666') };
}

async function filledBy(options: Options): Promise<Shelf> {
  const shelf = new Shelf();
  expect(await build(shelf, options)).toEqual(MISS);
  return shelf;
}

/** Serves the packs of a cache folder. */
function shelfOf(dir: string): Shelf {
  const shelf = new Shelf();
  for (const name of readdirSync(dir).filter((it) => it.endsWith('.pack')))
    shelf.values.set(`/${name}`, readFileSync(join(dir, name)));
  return shelf;
}

/** Unsigned records with other code in them, under checksums that are right. */
async function forgedShelf(): Promise<Shelf> {
  const dir = scratchFolder();
  await build(new Shelf(), {}, dir);
  await forge(dir, (json) => json.replace('rate = 2', 'rate = 666'));
  return shelfOf(dir);
}

describe('a reader', () => {
  it('takes what its key signed, and keeps it for the next build', async () => {
    const dir = scratchFolder();
    expect(await build(await filledBy(writer()), reader(), dir)).toEqual(HIT);
    expect(await build(new Shelf(), reader(), dir)).toEqual(HIT);
  });

  it('without a key takes signed and forged values alike', async () => {
    expect(await build(await filledBy(writer()), {})).toEqual(HIT);
    expect(await build(await forgedShelf(), {})).toEqual({ ...HIT, isForged: true });
  });

  it('refuses what is unsigned or signed by another key, with one warning', async () => {
    expect(await build(await forgedShelf(), reader())).toEqual(REFUSED);
    expect(await build(await filledBy(writer(theirs)), reader())).toEqual(REFUSED);
  });

  it.each<[string, (value: Buffer, other: Buffer, forged: Buffer) => Buffer]>([
    ['a value under the key of another', (_, other) => other],
    [
      'a true signature on other contents',
      (value, _, forged) => Buffer.concat([value.subarray(0, 80), forged.subarray(10)]),
    ],
    ['a value with more behind it', (value, _, forged) => Buffer.concat([value, forged])],
    ['a value that ends within its signature', (value) => value.subarray(0, 40)],
  ])('refuses %s', async (_, change) => {
    const [shelf, forged] = [await filledBy(writer()), await forgedShelf()];
    const signed = [...shelf.values];
    signed.forEach(([path, value], index) => {
      shelf.values.set(path, change(value, signed.at(index - 1)![1], forged.values.get(path)!));
    });
    expect(await build(shelf, reader())).toMatchObject({ warnings: [UNSIGNED], isForged: false });
  });

  it('does not take what it fetched before it had the key', async () => {
    const dir = scratchFolder();
    expect(await build(await forgedShelf(), {}, dir)).toMatchObject({ isForged: true });
    expect(await build(new Shelf(), reader(), dir)).toEqual(MISS);
  });

  it('does not take what it fetched by a key that it has dropped', async () => {
    const dir = scratchFolder();
    const both = { publicKey: [ours.publicKey, theirs.publicKey] };
    expect(await build(await filledBy(writer(theirs)), both, dir)).toEqual(HIT);
    expect(await build(new Shelf(), reader(), dir)).toEqual(MISS);
  });

  it('uploads nothing, and says why if it is told to', async () => {
    const shelf = new Shelf();
    const { warnings } = await build(shelf, { ...reader(), write: true });
    expect(warnings).toEqual([expect.stringContaining('needs a signing key to write')]);
    expect(shelf.values.size).toBe(0);
  });
});

describe('a writer', () => {
  it('replaces unsigned values, and signs none of their records', async () => {
    const shelf = await forgedShelf();
    expect(await build(shelf, writer())).toEqual(REFUSED);
    expect(await build(shelf, reader())).toEqual(HIT);
  });

  it('merges no unsigned records into what it uploads from its local store', async () => {
    const [dir, shelf] = [scratchFolder(), await forgedShelf()];
    await build(new Shelf(), writer(), dir);
    expect(await build(shelf, writer(), dir)).toEqual(HIT);
    expect([...shelf.values.values()].map((it) => gunzipSync(it)).join()).not.toContain('= 666');
  });

  it.each<[string, (dir: string) => Promise<unknown>]>([
    ['a build without keys fetched', async (dir) => build(await forgedShelf(), {}, dir)],
    ['a reader compiled', (dir) => build(new Shelf(), reader(), dir)],
    [
      'was changed after it wrote it',
      async (dir) => {
        await build(new Shelf(), writer(), dir);
        await forge(dir, (json) => json.replace('rate = 2', 'rate = 666'));
      },
    ],
  ])('signs nothing from its local store that %s', async (_, fill) => {
    const [dir, shelf] = [scratchFolder(), new Shelf()];
    await fill(dir);
    expect(await build(shelf, writer(), dir)).toEqual(MISS);
    expect(await build(shelf, reader())).toEqual(HIT);
  });

  it('leaves a cache folder that serves as a signed static host', async () => {
    const dir = scratchFolder();
    await build(new Shelf(), { signingKey: ours.signingKey }, dir);
    expect(await build(shelfOf(dir), reader())).toEqual(HIT);
  });

  it('uploads nothing that the server has under its own signature', async () => {
    const shelf = await filledBy(writer());
    shelf.requests.length = 0;
    expect(await build(shelf, writer())).toEqual(HIT);
    expect(shelf.requests.filter(({ method }) => method === 'PUT')).toEqual([]);
  });

  it('with a new key signs anew what the old one signed', async () => {
    const shelf = await filledBy(writer(theirs));
    const publicKey = `${theirs.publicKey}, ${ours.publicKey}\n`;
    expect(await build(shelf, { publicKey })).toEqual(HIT);
    expect(await build(shelf, { ...writer(), publicKey })).toEqual(HIT);
    expect(await build(shelf, reader())).toEqual(HIT);
  });

  it('shows its key in no request, record or logged store', async () => {
    const [dir, shelf] = [scratchFolder(), new Shelf()];
    await build(shelf, writer(), dir);
    const values = [...shelf.values.values(), ...shelfOf(dir).values.values()];
    const seen = [
      ...values.flatMap((value) => [value.toString('hex'), gunzipSync(value)]),
      ...shelf.requests.flatMap(({ url, rawHeaders }) => [url, ...rawHeaders]),
      inspect(remoteStoreFactory({ url: 'http://127.0.0.1', ...writer() })(), { depth: null }),
    ];
    expect(seen.join()).not.toContain(ours.signingKey.slice(-64));
  });
});

it.each<[(keys: Keys) => object, string]>([
  [({ signingKey }) => ({ signingKey: signingKey.slice(0, -1) }), 'signingKey is not "ed25519-'],
  [({ signingKey }) => ({ signingKey: [signingKey] }), 'signingKey is not a string'],
  [({ publicKey }) => ({ signingKey: publicKey }), 'signingKey is a public key'],
  [({ signingKey }) => ({ publicKey: signingKey }), 'publicKey is a private key'],
  [
    ({ signingKey, publicKey }) => ({ publicKey: [publicKey, signingKey.slice(-64)] }),
    `key 2 of the remote store's publicKey is not "ed25519-public-" and 64 hex digits`,
  ],
  [() => ({ signingKey: '' }), 'signingKey is empty'],
  [() => ({ publicKey: ' ' }), 'publicKey is empty'],
  [() => ({ publicKey: [] }), 'publicKey is empty'],
  [() => ({ publicKey: [undefined] }), 'publicKey is not a string'],
  [() => ({ publicKey: null }), 'publicKey is not a string'],
])('refuses malformed key %#, by name and without quoting it', (optionsOf, message) => {
  const call = () => withRemoteStore({ url: 'http://127.0.0.1', ...optionsOf(ours) });
  expect(call).toThrow(message);
  expect(call).not.toThrow(/[0-9a-f]{16}/);
});
