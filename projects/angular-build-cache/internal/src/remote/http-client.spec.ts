import type { RequestListener } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { serve } from '../../../testing/servers/loopback';
import { answering, quickStoreAt } from '../../../testing/servers/remote';
import { Shelf } from '../../../testing/servers/shelf';
import type { BatchFailure } from '../store/store';

const KEYS = Array.from({ length: 33 }, (_, n) => String(n).padStart(32, '0'));
const VALUES = new Map(KEYS.map((key) => [key, Buffer.from(`the value of ${key}`)]));
const [KEY] = KEYS;
const ONE_VALUE = new Map([[KEY, Uint8Array.of(7)]]);
const IMPATIENT = { timing: { silence: 400, repeatedSilence: 200, lost: 1200 } };

function filledShelf(): Shelf {
  const shelf = new Shelf();
  for (const [key, value] of VALUES) shelf.values.set(`/${key}.pack`, value);
  return shelf;
}

/** A server that has every value, but meets the first requests for `KEY` with a fault. */
async function faulty(fault: RequestListener, times = Infinity) {
  const shelf = filledShelf();
  const askedAt: number[] = [];
  const url = await serve((request, response) => {
    const fails = request.url!.includes(KEY) && askedAt.push(Date.now()) <= times;
    (fails ? fault : shelf.listener)(request, response);
  });
  return { url, shelf, askedAt };
}

async function failureOf(work: Promise<unknown>) {
  await expect(work).rejects.toThrow();
  const { message, outcome } = (await work.catch((error: unknown) => error)) as BatchFailure;
  return {
    message,
    found: outcome.found.size,
    failed: [...outcome.failedKeys],
    isDown: outcome.isStoreDown,
  };
}

const reset: RequestListener = (request) => request.socket.resetAndDestroy();
const hang: RequestListener = () => undefined;
const hangInBody: RequestListener = (_, response) => response.write('half');

describe.each<[string, RequestListener]>([
  ['a reset', reset],
  ['a closed connection', (request) => request.socket.destroy()],
  ['a 408', answering(408)],
  ['a 429', answering(429)],
  ['a 500', answering(500)],
  ['a 503 with a Retry-After that is no time', answering(503, '', { 'retry-after': 'soon' })],
])('%s', (_, fault) => {
  it('is tried again in a read and in a write', async () => {
    expect((await quickStoreAt((await faulty(fault, 4)).url).read(KEYS)).size).toBe(33);
    const { url, shelf } = await faulty(fault, 4);
    await quickStoreAt(url).write(ONE_VALUE);
    expect([...shelf.values.get(`/${KEY}.pack`)!]).toEqual([7]);
  });

  it('that stays costs five attempts and one value', async () => {
    const { url, askedAt } = await faulty(fault);
    const store = quickStoreAt(url);
    await failureOf(store.read([KEY]));
    expect(askedAt).toHaveLength(5);
    const failure = await failureOf(store.read(KEYS));
    expect(failure).toMatchObject({ found: 32, failed: [KEY], isDown: false });
  });
});

it('keeps asking after a 429 while other values get through', async () => {
  const { listener } = filledShelf();
  let refusals = 0;
  const url: string = await serve(async (request, response) => {
    if (!request.url!.includes(KEY) || ++refusals > 8) return listener(request, response);
    await store.read([KEYS[refusals]]);
    response.writeHead(429).end();
  });
  const store = quickStoreAt(url);
  expect((await store.read([KEY])).size).toBe(1);
});

it('asks again for a body that breaks off', async () => {
  const { url } = await faulty((request, response) => {
    response
      .writeHead(200, { 'content-length': 100 })
      .write('half', () => request.socket.destroy());
  }, 1);
  expect(Buffer.from((await quickStoreAt(url).read([KEY])).get(KEY)!)).toEqual(VALUES.get(KEY));
});

it.each([401, 403, 413])('does not ask again after a %i', async (status) => {
  const { url, askedAt } = await faulty(answering(status));
  expect(await failureOf(quickStoreAt(url).read(KEYS))).toMatchObject({ found: 32 });
  expect(askedAt).toHaveLength(1);
});

it('gives up a server that fails for every value, before it has asked for them all', async () => {
  const asked = new Set<string | undefined>();
  const url = await serve((request, response) => {
    asked.add(request.url);
    response.writeHead(502).end();
  });
  const failure = await failureOf(quickStoreAt(url).read(KEYS));
  expect(failure).toEqual({ message: 'it answered 502', found: 0, failed: KEYS, isDown: true });
  expect(asked.size).toBeLessThan(KEYS.length);
});

it('does not give up a server for many bad values among good ones', async () => {
  const { listener } = filledShelf();
  const url = await serve((request, response) =>
    (/[05]\.pack/.test(request.url!) ? answering(500) : listener)(request, response),
  );
  const failure = await failureOf(quickStoreAt(url, { timing: { pause: 10 } }).read(KEYS));
  expect(failure).toMatchObject({ found: 26, isDown: false });
});

describe('the pause before another attempt', () => {
  it('doubles', async () => {
    const { url, askedAt } = await faulty(answering(500), 4);
    await quickStoreAt(url, { timing: { pause: 20 } }).read([KEY]);
    expect(askedAt[4] - askedAt[3]).toBeGreaterThanOrEqual(150);
  });

  it.each([
    ['seconds', () => '1'],
    ['a date', (time: number) => new Date(time + 999).toUTCString()],
  ])('lasts as Retry-After says in %s', async (_, header) => {
    const opensAt = Date.now() + 990;
    const { url, askedAt } = await faulty(
      answering(429, '', { 'retry-after': header(opensAt) }),
      1,
    );
    await quickStoreAt(url).read([KEY]);
    expect(askedAt[1]).toBeGreaterThanOrEqual(opensAt - 5);
  });

  it('is not begun if it would be too long', async () => {
    const { url, askedAt } = await faulty(answering(429, '', { 'retry-after': '3600' }));
    const failure = await failureOf(quickStoreAt(url).read(KEYS));
    expect(failure).toMatchObject({ message: 'it answered 429', found: 32 });
    expect(askedAt).toHaveLength(1);
  });
});

describe('silence', () => {
  it.each([
    ['before its head', hang],
    ['in its body', hangInBody],
  ])('of one value %s is met with one more attempt, and costs no other', async (_, fault) => {
    expect((await quickStoreAt((await faulty(fault, 1)).url, IMPATIENT).read(KEYS)).size).toBe(33);

    const { url, askedAt } = await faulty(fault);
    const store = quickStoreAt(url, IMPATIENT);
    const message = 'it did not answer in time';
    expect(await failureOf(store.read(KEYS))).toEqual({
      message,
      found: 32,
      failed: [KEY],
      isDown: false,
    });
    expect(askedAt).toHaveLength(2);
    expect((await store.read(KEYS.slice(1))).size).toBe(32);
  });

  it('of a server that dies midway leaves what had arrived', async () => {
    const { listener, requests } = filledShelf();
    const url = await serve((...exchange) => requests.length < 10 && listener(...exchange));
    const failure = await failureOf(quickStoreAt(url, IMPATIENT).read(KEYS));
    expect(failure).toMatchObject({ found: 10, isDown: true });
  });

  it('is not what a request hears while it waits its turn on a slow link', async () => {
    const { listener } = filledShelf();
    let line = Promise.resolve();
    const url = await serve((...exchange) => {
      line = line.then(() => delay(50)).then(() => listener(...exchange));
    });
    expect((await quickStoreAt(url, IMPATIENT).read(KEYS)).size).toBe(33);
  });

  it('is not a body that trickles in, up to the bound for all waiting', async () => {
    const { url, askedAt } = await faulty((_, response) => {
      const drip = setInterval(() => response.write('.'), 20);
      response.on('close', () => clearInterval(drip));
    });
    const store = quickStoreAt(url, { timing: { ...IMPATIENT.timing, total: 1500 } });
    expect(await failureOf(store.read(KEYS))).toMatchObject({
      message: 'it is too slow: it kept the build waiting for 1.5 s',
      found: 32,
      isDown: true,
    });
    expect(askedAt).toHaveLength(1);
  });

  it('is not the time that a large upload takes', async () => {
    const shelf = new Shelf();
    const url = await serve((...exchange) => delay(700).then(() => shelf.listener(...exchange)));
    await quickStoreAt(url, IMPATIENT).write(new Map([[KEY, new Uint8Array(1_000_000)]]));
    expect(shelf.requests).toHaveLength(1);
  });

  it('is not the time for which the caller blocks the thread', async () => {
    const shelf = new Shelf();
    const writing = quickStoreAt(await serve(shelf.listener), IMPATIENT).write(VALUES);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1300);
    await writing;
    expect(shelf.values.size).toBe(33);
  });
});

describe('an upload that is redirected', () => {
  it.each([
    [302, 'text/html'],
    [303, 'text/html'],
    [303, 'application/json'],
    [307, 'text/plain'],
  ])('by a %i to a sign-in page in %s fails', async (status, type) => {
    const signIn = await serve(answering(200, 'Sign in', { 'content-type': type }));
    const url = await serve(answering(status, '', { location: `${signIn}/?next=/${KEY}.pack` }));
    await expect(quickStoreAt(url).write(ONE_VALUE)).rejects.toThrow('such as a sign-in page');
  });
});
