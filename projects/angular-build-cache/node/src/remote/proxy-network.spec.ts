import { withRemoteStore } from 'angular-build-cache';
import { createServer, type IncomingMessage, request as forward } from 'node:http';
import type { Duplex } from 'node:stream';
import { PLAIN, PLAIN_TSCONFIG } from '../../../testing/apps/small-app';
import { scratchProject } from '../../../testing/disk/scratch';
import { startInstance } from '../../../testing/instances/instance';
import { freePort, serve } from '../../../testing/servers/loopback';
import { answering, quickStoreAt } from '../../../testing/servers/remote';
import { Shelf } from '../../../testing/servers/shelf';
import { describeStoreContract } from '../../../testing/stores/store-contract';
import { cacheSettingsOf } from '../command/cache-settings';
import { withAngularCompiler } from '../compiler/angular-compiler';
import { proxyNetworkOf } from './proxy-network';

const KEY = 'a'.repeat(32);

/** A proxy that forwards plain requests, and by default opens no tunnel. */
async function startProxy(tunnel = (socket: Duplex) => void socket.end('HTTP/1.1 403 No\r\n\r\n')) {
  const seen: IncomingMessage[] = [];
  const server = createServer((request, response) => {
    seen.push(request);
    const { url, method, headers } = request;
    const onward = forward(url!, { method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
    );
    request.pipe(onward);
  }).on('connect', (request: IncomingMessage, socket: Duplex) => {
    seen.push(request);
    tunnel(socket.on('error', () => undefined));
  });
  return { url: await serve(server), seen };
}

async function read(url: string, env: NodeJS.ProcessEnv, timing = {}) {
  const store = quickStoreAt(url, { network: proxyNetworkOf(env), timing });
  return store.read([KEY]).finally(() => store.close());
}

describe('through a proxy', () =>
  describeStoreContract(async () => {
    const [url, proxy] = [await serve(new Shelf().listener), await startProxy()];
    return () => quickStoreAt(url, { network: proxyNetworkOf({ HTTP_PROXY: proxy.url }) });
  }));

it.each<[string, (proxy: string, port: string) => NodeJS.ProcessEnv, number]>([
  ['HTTP_PROXY', (proxy) => ({ HTTP_PROXY: proxy }), 1],
  ['http_proxy', (proxy) => ({ http_proxy: proxy, HTTP_PROXY: 'not one' }), 1],
  ['an empty http_proxy', (proxy) => ({ http_proxy: '', HTTP_PROXY: proxy }), 1],
  ['no scheme', (proxy) => ({ HTTP_PROXY: proxy.replace('http://', '') }), 1],
  ['HTTPS_PROXY alone', (proxy) => ({ HTTPS_PROXY: proxy }), 0],
  ['its host in NO_PROXY', (proxy) => ({ HTTP_PROXY: proxy, NO_PROXY: 'a.test, 127.0.0.1' }), 0],
  [
    'its port in no_proxy',
    (proxy, port) => ({ HTTP_PROXY: proxy, no_proxy: `127.0.0.1:${port}` }),
    0,
  ],
  ['another port in NO_PROXY', (proxy) => ({ HTTP_PROXY: proxy, NO_PROXY: '127.0.0.1:1' }), 1],
  ['a star in NO_PROXY', (proxy) => ({ HTTP_PROXY: proxy, NO_PROXY: '*' }), 0],
])('routes a request for http: as it should with %s', async (_, envOf, proxied) => {
  const [shelf, proxy] = [new Shelf(), await startProxy()];
  const url = await serve(shelf.listener);
  await read(url, envOf(proxy.url, new URL(url).port));
  expect([proxy.seen.length, shelf.requests.length]).toEqual([proxied, 1]);
});

it('needs no client of its own without a proxy', () => {
  expect(proxyNetworkOf({ HTTP_PROXY: '', NO_PROXY: 'a.test' })).toBeUndefined();
});

describe('a tunnel for https:', () => {
  it('is asked of HTTPS_PROXY, with its password, and a refusal is named', async () => {
    const [proxy, host] = [await startProxy(), `127.0.0.1:${await freePort()}`];
    const HTTPS_PROXY = proxy.url.replace('//', '//me:p%40ss@');
    await expect(read(`https://${host}`, { HTTPS_PROXY })).rejects.toThrow(/Proxy.*403/);
    expect(proxy.seen.map(({ url, headers }) => [url, headers['proxy-authorization']])).toEqual([
      [host, `Basic ${btoa('me:p@ss')}`],
    ]);
  });

  it('that the proxy drops is asked for a few times, and no more', async () => {
    const proxy = await startProxy((socket) => void socket.destroy());
    const url = `https://127.0.0.1:${await freePort()}`;
    await expect(read(url, { HTTPS_PROXY: proxy.url }, { silence: 5000 })).rejects.toThrow(
      'the proxy closed',
    );
    expect(proxy.seen).toHaveLength(5);
  });

  it('that never opens leaves no connection to keep the process alive', async () => {
    const ends: Promise<unknown>[] = [];
    const proxy = await startProxy((socket) => {
      ends.push(new Promise((ended) => socket.resume().on('end', () => ended(socket.end()))));
    });
    const url = `https://127.0.0.1:${await freePort()}`;
    const reading = read(url, { HTTPS_PROXY: proxy.url }, { silence: 500 });
    await expect(reading).rejects.toThrow('did not answer in time');
    expect(await Promise.all(ends)).toHaveLength(1);
  });
});

it('names a proxy that wants a password', async () => {
  const HTTP_PROXY = await serve(answering(407));
  await expect(read(`http://127.0.0.1:${await freePort()}`, { HTTP_PROXY })).rejects.toThrow('407');
});

it.each(['http://me:secret@', 'ftp://me:secret@127.0.0.1'])(
  'names the variable that holds %s, and does not quote it',
  async (http_proxy) => {
    await expect(read(`http://127.0.0.1:${await freePort()}`, { http_proxy })).rejects.toThrow(
      /^http_proxy is not the address of a proxy, such as http:\/\/proxy:3128$/,
    );
  },
);

it('serves the settings of the command', async () => {
  const [url, proxy] = [await serve(new Shelf().listener), await startProxy()];
  const { remote } = cacheSettingsOf(
    { ANGULAR_BUILD_CACHE_REMOTE: url, HTTP_PROXY: proxy.url },
    { tolerate: jest.fn() },
  );
  await remote!.read([KEY]).finally(() => remote!.close!());
  expect(proxy.seen.map((request) => request.url)).toEqual([`${url}/${KEY}.pack`]);
});

it('serves withRemoteStore', async () => {
  const [shelf, proxy] = [new Shelf(), await startProxy()];
  const remote = withRemoteStore({ url: await serve(shelf.listener), write: true });
  const env = jest.replaceProperty(process, 'env', { HTTP_PROXY: proxy.url });
  const { build, destroy, warnings } = startInstance(
    withAngularCompiler({ root: scratchProject() }),
    remote,
  );
  env.restore();
  await build(PLAIN, { tsconfig: PLAIN_TSCONFIG }).finally(destroy);
  expect(shelf.values.size).toBeGreaterThan(0);
  expect([proxy.seen.length, warnings()]).toEqual([shelf.requests.length, []]);
});
