// A plain HTTP store in memory, which answers as late as a distant one.
/** @import { AddressInfo } from 'node:net' */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';

/** @type {(milliseconds: number) => Promise<{ url: string, close(): void }>} */
export async function slowServer(milliseconds) {
  /** @type {Map<string | undefined, Buffer>} */
  const bodies = new Map();
  const server = createServer(async (request, response) => {
    const [body] = await Promise.all([buffer(request), setTimeout(milliseconds)]);
    if (request.method === 'PUT') bodies.set(request.url, body);
    response.statusCode = bodies.has(request.url) ? 200 : 404;
    response.end(request.method === 'GET' ? bodies.get(request.url) : undefined);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {AddressInfo} */ (server.address());
  return { url: `http://127.0.0.1:${port}`, close: () => server.close() };
}
