import {
  type BuildCacheFeature,
  type BuildEvent,
  type RemoteStoreOptions,
  withRemoteStore,
  ɵstoreFeature,
} from 'angular-build-cache';
import type { RequestListener, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { scratchProject } from '../../../testing/disk/scratch';
import { freePort, serve } from '../../../testing/servers/loopback';
import { answering, quickStoreAt } from '../../../testing/servers/remote';
import { Shelf } from '../../../testing/servers/shelf';
import { describeStoreContract } from '../../../testing/stores/store-contract';
import { createBuildCache, withAngularCompiler } from '../public-api';

const TOKEN = 'secret-7f3a';
const KEY = 'a'.repeat(32);
const MODULES = [
  { path: 'rate.ts', source: 'export const rate = 0.2;' },
  { path: 'tax.ts', source: "import { rate } from './rate'; export const tax = 10 * rate;" },
];
const TSCONFIG = { compilerOptions: { module: 'preserve', lib: ['es5'], types: [] } };

const storeAt = (url: string, protocol: 'http' | 'turborepo' = 'http') =>
  quickStoreAt(url, { protocol, token: TOKEN });
const withQuickStore = (url: string) => ɵstoreFeature('remote store', () => storeAt(url));

/** One build by a new instance, with nothing in memory. */
async function build(...features: BuildCacheFeature[]) {
  const { compiler, destroy } = createBuildCache(
    withAngularCompiler({ root: scratchProject() }),
    ...features,
  );
  const events: BuildEvent[] = [];
  compiler.events$.subscribe((event) => events.push(event));
  const result = await compiler.build(MODULES, { tsconfig: TSCONFIG });
  await destroy();
  const warnings = events.flatMap((event) => (event.type === 'warning' ? event.message : []));
  return { result, events, warnings };
}

describe.each(['http', 'turborepo'] as const)('the %s protocol', (protocol) => {
  describeStoreContract(async () => {
    const url = await serve(new Shelf().listener);
    return () => storeAt(url, protocol);
  });
});

describe('requests', () => {
  it.each([
    ['http', '/cache', `/cache/${KEY}.pack`],
    ['http', '/cache/?sig=1', `/cache/${KEY}.pack?sig=1`],
    ['turborepo', '', `/v8/artifacts/${KEY}?teamId=angular-build-cache`],
    ['turborepo', '/api/v8/artifacts?slug=web', `/api/v8/artifacts/${KEY}?slug=web`],
  ] as const)('by %s to "%s" go to %s, with the token', async (protocol, path, expected) => {
    const shelf = new Shelf();
    await storeAt((await serve(shelf.listener)) + path, protocol).read([KEY]);
    expect(shelf.requests.map(({ url, headers }) => [url, headers.authorization])).toEqual([
      [expected, `Bearer ${TOKEN}`],
    ]);
  });

  it('are at most 16 at once', async () => {
    const held: ServerResponse[] = [];
    let most = 0;
    // Answers only full batches, a moment later, so fewer at once would stall and more would show.
    const url = await serve((_, response) => {
      most = Math.max(most, held.push(response));
      if (held.length !== 16) return;
      setTimeout(() => held.splice(0).forEach((each) => each.writeHead(404).end()), 50);
    });
    await storeAt(url).read(Array.from({ length: 48 }, (_, n) => String(n).padStart(32, '0')));
    expect(most).toBe(16);
  });

  it('do not write unless asked to', async () => {
    const shelf = new Shelf();
    await build(withRemoteStore({ url: await serve(shelf.listener) }));
    expect(new Set(shelf.requests.map(({ method }) => method))).toEqual(new Set(['GET']));
  });
});

describe('a server that fails', () => {
  let clean: Awaited<ReturnType<typeof build>>;
  beforeAll(async () => {
    clean = await build();
    expect(clean.result.compiled).toEqual(['rate.ts', 'tax.ts']);
  });

  const endless: RequestListener = (_, response) => {
    const chunk = Buffer.alloc(2 ** 20);
    new Readable({
      read() {
        this.push(chunk);
      },
    }).pipe(response);
  };
  const refusingWrites =
    (status: number): RequestListener =>
    (request, response) =>
      response.writeHead(request.method === 'PUT' ? status : 404).end();

  async function expectOneWarning(
    url: string,
    warning: RegExp,
    remote = withQuickStore(url),
  ): Promise<void> {
    const { result, events, warnings } = await build(remote);
    expect(result).toEqual(clean.result);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
    expect(warnings[0]).toContain(`the remote store at ${url}`);
    expect(JSON.stringify(events)).not.toContain(TOKEN);
  }

  it('costs one warning when it is down', async () => {
    await expectOneWarning(`http://127.0.0.1:${await freePort()}`, /ECONNREFUSED/);
  });

  it('costs one warning and one request when it hangs', async () => {
    const hanging = jest.fn();
    const url = await serve(hanging);
    await expectOneWarning(url, /did not answer in time/, withRemoteStore({ url, write: true }));
    expect(hanging).toHaveBeenCalledTimes(1);
  });

  it.each<[string, RequestListener, RegExp]>([
    ['drops the connection', (request) => request.socket.destroy(), /could not read/],
    ['answers with errors', answering(500), /answered 500/],
    ['refuses the token and quotes it', answering(401, TOKEN), /401 \(it refused the token/],
    ['answers with HTML', answering(200, '<p>', { 'content-type': 'text/html' }), /a web page/],
    ['sends an endless body', endless, /more than 64 MiB/],
    ['redirects in a circle', answering(307, '', { location: '/' }), /redirect/],
    ['does not accept writes', refusingWrites(405), /could not write.*dav_methods PUT/],
    ['finds a body too large', refusingWrites(413), /could not write.*client_max_body_size/],
    [
      'accepts writes and drops them',
      refusingWrites(201),
      /could not write.*does not give it back/,
    ],
  ])('costs one warning when it %s', async (_, listener, warning) => {
    await expectOneWarning(await serve(listener), warning);
  });

  it('costs one warning when it answers with other data', async () => {
    const url = await serve(answering(200, 'hello'));
    await expectOneWarning(url, /damaged or foreign data/, withRemoteStore({ url }));
  });

  it('is cut off at the size limit of one value', async () => {
    await expect(storeAt(await serve(endless)).read([KEY])).rejects.toThrow('more than 64 MiB');
  });
});

describe('the token', () => {
  it('is in no result, event or record', async () => {
    const shelf = new Shelf();
    const remote = withRemoteStore({ url: await serve(shelf.listener), token: TOKEN, write: true });
    const builds = [await build(remote), await build(remote)];
    expect(builds[1].result.reused).toEqual(['rate.ts', 'tax.ts']);
    const records = [...shelf.values.values()].map((bytes) => gunzipSync(bytes).toString());
    expect(JSON.stringify([builds, records])).not.toContain(TOKEN);
  });

  it('is left out of a warning where the address holds it too', async () => {
    const url = `${await serve(answering(403))}/${TOKEN}?key=other-secret`;
    const { warnings } = await build(withRemoteStore({ url, token: TOKEN }));
    expect(warnings).toEqual([expect.not.stringContaining('secret')]);
  });

  it('follows a redirect within the origin, and not to another', async () => {
    const elsewhere = new Shelf();
    const otherOrigin = await serve(elsewhere.listener);
    const seenAtHome: unknown[] = [];
    const url = await serve(({ url: path, headers }, response) => {
      seenAtHome.push(headers.authorization);
      const location = path!.startsWith('/moved') ? otherOrigin + path : `/moved${path}`;
      response.writeHead(307, { location }).end();
    });

    await storeAt(url).write(new Map([[KEY, Uint8Array.of(7)]]));
    expect([...(await storeAt(url).read([KEY])).get(KEY)!]).toEqual([7]);
    // The upload, its reading back, and the read.
    expect(seenAtHome).toEqual(Array(6).fill(`Bearer ${TOKEN}`));
    expect(elsewhere.requests.map(({ headers }) => headers.authorization)).toEqual(
      Array(3).fill(undefined),
    );
  });
});

describe('withRemoteStore', () => {
  const url = 'http://127.0.0.1/cache';

  it.each<[unknown, string]>([
    [undefined, 'the options of withRemoteStore must be an object'],
    [{}, 'the url of the remote store must be a string'],
    [{ url: '' }, 'url is "". Pass one that begins with http://'],
    [{ url: 'cache' }, 'url is "cache"'],
    [{ url: `ftp://me:${TOKEN}@127.0.0.1/?${TOKEN}` }, 'url is "ftp://127.0.0.1/"'],
    [{ url: `http://me:${TOKEN}@127.0.0.1` }, 'holds a user or a password. Use a token'],
    [{ url, protocol: 's3' }, 'protocol is "s3". Pass "http" or "turborepo"'],
    [{ url, write: 'yes' }, 'write is "yes"'],
    [{ url, token: `${TOKEN}\n` }, 'token must be a string of printable ASCII'],
    [{ url, readOnly: true }, 'has no option "readOnly"'],
  ])('refuses %j, and quotes no secret', (options, message) => {
    const call = () => withRemoteStore(options as RemoteStoreOptions);
    expect(call).toThrow(message);
    expect(call).not.toThrow(TOKEN);
  });
});
