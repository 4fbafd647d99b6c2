import type { Store } from 'angular-build-cache/internal';
import { build } from 'esbuild';
import type { Page } from 'playwright-core';
import type { IndexedDbStore } from '../angular-build-cache/browser/src/store/indexed-db-store';
import { scratchFolder, writeFiles } from '../angular-build-cache/testing/disk/scratch';
import { describeStoreContract } from '../angular-build-cache/testing/stores/store-contract';
import { newVisitor } from './support/browser';
import { serveFolder } from './support/static-server.mjs';

declare const bundle: { IndexedDbStore: typeof IndexedDbStore };

let server: Awaited<ReturnType<typeof serveFolder>>;
let tabs: Page[];
let databases = 0;

beforeAll(async () => {
  const site = scratchFolder();
  writeFiles(site, { 'index.html': '<script src="store.js"></script>' });
  await build({
    entryPoints: ['projects/angular-build-cache/browser/src/store/indexed-db-store.ts'],
    outfile: `${site}/store.js`,
    bundle: true,
    globalName: 'bundle',
  });
  server = await serveFolder(site);
  const visitor = await newVisitor();
  tabs = [await visitor.newPage(), await visitor.newPage()];
  await Promise.all(tabs.map((tab) => tab.goto(server.url)));
});
afterAll(() => server.close());

/** Forwards each call to a store in the tab. Bytes travel as Base64. */
function storeIn(tab: Page, database: string, maxBytes?: number): Store {
  const handle = tab.evaluateHandle(
    ({ database, maxBytes }) => new bundle.IndexedDbStore(database, maxBytes),
    { database, maxBytes },
  );
  return {
    name: database,
    isLocal: true,
    writable: true,
    async read(keys) {
      const store = await handle;
      return new Map(await store.evaluate(async (it, keys) => [...(await it.read(keys))], keys));
    },
    async write(entries) {
      const store = await handle;
      const texts = [...entries].map(([key, bytes]) => [
        key,
        Buffer.from(bytes).toString('base64'),
      ]);
      await store.evaluate((it, texts) => {
        const bytesOf = (text: string) => Uint8Array.from(atob(text), (c) => c.charCodeAt(0));
        return it.write(new Map(texts.map(([key, text]) => [key, bytesOf(text)])));
      }, texts);
    },
    close: () => void handle.then((store) => store.evaluate((it) => it.close())).catch(() => null),
  };
}

/** Opens stores on one new database, in the two tabs by turns. */
function newDatabase(maxBytes?: number): () => Store {
  const name = `database ${++databases}`;
  let opened = 0;
  return () => storeIn(tabs[opened++ % tabs.length], name, maxBytes);
}

describeStoreContract(() => newDatabase());

describe('with a size limit', () => {
  const put = (store: Store, key: string, bytes = 100) =>
    store.write(new Map([[key, new Uint8Array(bytes)]]));
  const keysIn = async (store: Store) => [...(await store.read([...'abcd'])).keys()].join('');

  it('drops the oldest value first', async () => {
    const store = newDatabase(300)();
    for (const key of 'abcd') await put(store, key);
    expect(await keysIn(store)).toBe('bcd');
  });

  it('counts a read as a use', async () => {
    const store = newDatabase(300)();
    for (const key of 'abc') await put(store, key);
    await store.read(['a']);
    await put(store, 'd');
    expect(await keysIn(store)).toBe('acd');
  });

  it('counts a replaced value once', async () => {
    const store = newDatabase(300)();
    for (const key of 'abccc') await put(store, key);
    expect(await keysIn(store)).toBe('abc');
  });

  it('keeps the other values when one could never fit', async () => {
    const store = newDatabase(300)();
    for (const key of 'ab') await put(store, key);
    await put(store, 'b', 301);
    expect(await keysIn(store)).toBe('a');
  });

  it('holds the limit when two tabs write at once', async () => {
    const open = newDatabase(200);
    await Promise.all([...'abcd'].map((key) => put(open(), key)));
    expect(await keysIn(open())).toHaveLength(2);
  });
});

it('gives way when another tab deletes the database, and then starts afresh', async () => {
  const store = storeIn(tabs[0], 'deleted');
  await store.write(new Map([['a', Uint8Array.of(1)]]));
  await tabs[1].evaluate(
    () => new Promise((resolve) => (indexedDB.deleteDatabase('deleted').onsuccess = resolve)),
  );
  await store.write(new Map([['b', Uint8Array.of(2)]]));
  expect([...(await store.read(['a', 'b'])).keys()]).toEqual(['b']);
});
