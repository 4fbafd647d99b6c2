import type { RemoteStoreOptions } from 'angular-build-cache';
import { generateKeys, keyringOf } from 'angular-build-cache/internal';
import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { RequestListener } from 'node:http';
import type { BrowserContext, Page } from 'playwright-core';
import { writeFiles } from '../../angular-build-cache/testing/disk/scratch';
import { toModules } from '../../angular-build-cache/testing/reference/clean-build';
import { serve } from '../../angular-build-cache/testing/servers/loopback';
import { Shelf } from '../../angular-build-cache/testing/servers/shelf';
import { exhaustQuota, newVisitor } from '../support/browser';
import { run } from '../support/run';
import { buildIn, type HostApp, warningsIn } from './host-app';
import { CAFE, PLAIN } from './programs';

/** A connection that never gives way, and behind it a request that all later ones must wait for. */
const blockDatabase = (page: Page) =>
  page.evaluate(async () => {
    const held = indexedDB.open('angular-build-cache');
    await new Promise((resolve) => (held.onsuccess = resolve));
    Object.assign(window, { held });
    const deletion = indexedDB.deleteDatabase('angular-build-cache');
    await new Promise((resolve) => (deletion.onblocked = resolve));
  });

/** Lets any page use a server. */
const withCors =
  (listener: RequestListener): RequestListener =>
  (request, response) => {
    for (const name of ['origin', 'methods', 'headers']) {
      response.setHeader(`access-control-allow-${name}`, '*');
    }
    if (request.method === 'OPTIONS') response.end();
    else listener(request, response);
  };

export function describeStores(app: HostApp): void {
  let visitor: BrowserContext;
  beforeEach(async () => (visitor = await newVisitor()));
  afterEach(() => visitor.close());

  it('lets two tabs build at once, and a third reuse the work of both', async () => {
    const programs = [PLAIN, { 'name.ts': `export const NAME = 'Ada';` }];
    const results = await Promise.all(
      programs.map(async (files) => {
        const tab = await app.open(visitor);
        const { ok, outputs } = await buildIn(tab, files);
        expect([ok, await warningsIn(tab)]).toEqual([true, []]);
        return outputs;
      }),
    );
    const third = await app.open(visitor);
    for (const [index, files] of programs.entries()) {
      expect(await buildIn(third, files)).toMatchObject({ compiled: [], outputs: results[index] });
    }
  });

  it.each<[string, (page: Page) => Promise<unknown>, RegExp]>([
    [
      'missing',
      (page) => page.addInitScript(() => Reflect.deleteProperty(window, 'indexedDB')),
      /IndexedDB is not available/,
    ],
    ['blocked', async () => blockDatabase(await app.open(visitor)), /another tab blocks it/],
    ['full', (page) => exhaustQuota(page, app.url), /quota is full/],
  ])('goes on from memory, with one warning, when IndexedDB is %s', async (_, spoil, warning) => {
    const page = await app.open(visitor, spoil);
    const { outputs, compiled } = await buildIn(page, PLAIN);
    expect(compiled).toEqual(['rate.ts', 'tax.ts']);
    expect(await buildIn(page, PLAIN)).toMatchObject({ compiled: [], outputs });
    expect(await warningsIn(page)).toEqual([expect.stringMatching(warning)]);
  });

  it('compiles nothing on a first visit to a site that ships a warm cache', async () => {
    const examples = `export const modules = ${JSON.stringify(toModules(CAFE))};`;
    writeFiles(app.root, { 'examples.mjs': examples });
    await run(app.root, ['node', 'fill-cache.mjs']);
    cpSync(join(app.root, 'public/warm-cache'), join(app.site, 'warm-cache'), { recursive: true });

    const page = await app.open(visitor);
    await page.evaluate(() => {
      const { withIndexedDbStore, withRemoteStore, withWorkerCompiler } = host.library;
      host.use(withWorkerCompiler(), withIndexedDbStore(), withRemoteStore({ url: 'warm-cache' }));
    });
    const { outputs, ...result } = await buildIn(page, CAFE);
    expect(result).toMatchObject({ ok: true, compiled: [] });
    expect(outputs['app.js']).toContain('Espresso');
    expect([page.workers().length, await warningsIn(page)]).toEqual([0, []]);

    // This tab has no remote store, so the first must have filled IndexedDB.
    const next = await app.open(visitor);
    expect(await buildIn(next, CAFE)).toMatchObject({ compiled: [], outputs });
    expect(next.workers()).toHaveLength(0);

    const edited = await buildIn(page, { ...CAFE, 'app.html': `${CAFE['app.html']}<hr />` });
    expect(edited.compiled).toEqual(['app.ts']);
  });

  it('signs and checks records as Node does, and outlasts a busy server', async () => {
    const [ours, theirs, shelf] = [await generateKeys(), await generateKeys(), new Shelf()];
    const url = await serve(withCors(shelf.listener));
    let refusals = 2;
    const busy = await serve(
      withCors((request, response) =>
        refusals-- > 0 ? response.writeHead(503).end() : shelf.listener(request, response),
      ),
    );
    async function buildWith(options: RemoteStoreOptions) {
      const page = await app.open(visitor);
      await page.evaluate((remote) => {
        const { withIndexedDbStore, withRemoteStore, withWorkerCompiler } = host.library;
        const local = withIndexedDbStore({ name: crypto.randomUUID() });
        host.use(withWorkerCompiler(), local, withRemoteStore(remote));
      }, options);
      const { compiled } = await buildIn(page, PLAIN);
      return { compiled: compiled.length, warnings: await warningsIn(page) };
    }

    await buildWith({ url, signingKey: ours.signingKey, write: true });
    const keyring = keyringOf({ publicKey: ours.publicKey }, { signingKey: '', publicKey: '' })!;
    // Uploads follow the build, and end with one being read back.
    while (shelf.values.size === 0 || shelf.requests.at(-1)!.method !== 'GET') await delay(20);
    for (const [path, value] of shelf.values) {
      expect(await keyring.signatoryOf(basename(path, '.pack'), value)).toBe('other');
    }

    const { publicKey } = ours;
    expect(await buildWith({ url: busy, publicKey })).toEqual({ compiled: 0, warnings: [] });
    expect(await buildWith({ url })).toEqual({ compiled: 0, warnings: [] });
    expect(await buildWith({ url, publicKey: theirs.publicKey })).toEqual({
      compiled: 2,
      warnings: [expect.stringContaining('not signed by a trusted key')],
    });
  });
}
