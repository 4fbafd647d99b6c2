import { ɵcompilerFeature, ɵstoreFeature } from 'angular-build-cache';
import type { RequestListener } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { PLAIN_TSCONFIG } from '../../../testing/apps/small-app';
import { scratchProject } from '../../../testing/disk/scratch';
import { startInstance } from '../../../testing/instances/instance';
import { warmPlatform } from '../../../testing/instances/warm-api';
import { serve } from '../../../testing/servers/loopback';
import { answering, quickStoreAt } from '../../../testing/servers/remote';
import { Shelf } from '../../../testing/servers/shelf';

const SOURCES = Object.fromEntries(
  Array.from({ length: 20 }, (_, n) => [`m${n}.ts`, `export const value = ${n};`]),
);

/** A fresh checkout that reads and writes. */
async function build(listener: RequestListener, edits = {}) {
  const url = await serve(listener);
  const { build, destroy, warnings } = startInstance(
    ɵcompilerFeature(() => warmPlatform(scratchProject())),
    ɵstoreFeature('remote store', () => quickStoreAt(url)),
  );
  const { compiled } = await build({ ...SOURCES, ...edits }, { tsconfig: PLAIN_TSCONFIG });
  await destroy();
  return { compiled, warnings: warnings() };
}

async function filledShelf(): Promise<Shelf> {
  const shelf = new Shelf();
  expect((await build(shelf.listener)).warnings).toEqual([]);
  return shelf;
}

const modulesIn = (pack: Buffer) =>
  Object.keys(SOURCES).filter((path) => gunzipSync(pack).includes(`["${path}",[{`));

const except =
  (shelf: Shelf, method: string, path: string): RequestListener =>
  (request, response) =>
    (request.method === method && request.url === path ? answering(500) : shelf.listener)(
      request,
      response,
    );

it.each([
  ['first', 0],
  ['tenth', 9],
])('compiles only the modules of a pack that fails, the %s that is asked for', async (_, index) => {
  const shelf = await filledShelf();
  const broken = shelf.requests[index].url!;
  const before = new Map(shelf.values);
  const { compiled, warnings } = await build(except(shelf, 'GET', broken));
  expect(new Set(compiled)).toEqual(new Set(modulesIn(before.get(broken)!)));
  expect(warnings).toEqual([expect.stringMatching(/could not read .* answered 500/)]);
  // It may hold the records of other branches.
  expect(shelf.values.get(broken)).toBe(before.get(broken));
});

it('uploads the other packs when one is refused', async () => {
  const [broken, pack] = [...(await filledShelf()).values].find(([, it]) => modulesIn(it).length)!;
  const shelf = new Shelf();
  const { warnings } = await build(except(shelf, 'PUT', broken));
  expect(warnings).toEqual([expect.stringMatching(/could not write .* answered 500/)]);
  expect(await build(shelf.listener)).toEqual({ compiled: modulesIn(pack), warnings: [] });
});

it('warns of a server that accepts a second write of a key and keeps the first', async () => {
  const shelf = await filledShelf();
  const keepingFirst: RequestListener = (request, response) => {
    const isSecond = request.method === 'PUT' && shelf.values.has(request.url!);
    (isSecond ? answering(200) : shelf.listener)(request, response);
  };
  const edits = { 'm1.ts': 'export const value = -1;', 'new/fee.ts': 'export {};' };
  expect((await build(keepingFirst)).warnings).toEqual([]);
  expect((await build(keepingFirst, edits)).warnings).toEqual([
    expect.stringContaining('accepted a new value but kept the old one'),
  ]);
  expect((await build(shelf.listener, edits)).warnings).toEqual([]);
});
