import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

interface Fault {
  /** A part of the path. */
  readonly asset: string;
  /** What becomes of the connection after half of the file. */
  readonly connection: 'is cut off' | 'hangs';
}

export interface FaultyHost {
  readonly url: string;
  fault: Fault | undefined;
  close(): void;
}

/** Serves on loopback what `site` serves, but for the one file that its `fault` names. */
export async function faultyHostOf(site: string): Promise<FaultyHost> {
  const server = createServer(async ({ url = '/' }, response) => {
    const { fault } = host;
    const original = await fetch(site + url.slice(1));
    const body = Buffer.from(await original.arrayBuffer());
    response.writeHead(original.status, {
      'content-type': original.headers.get('content-type') ?? 'text/plain',
      'content-length': body.length,
      'cache-control': 'no-store',
    });
    if (!fault || !url.includes(fault.asset)) return void response.end(body);
    response.write(body.subarray(0, body.length >> 1), () => {
      if (fault.connection === 'is cut off') response.destroy();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host: FaultyHost = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    fault: undefined,
    close: () => server.close().closeAllConnections(),
  };
  return host;
}
