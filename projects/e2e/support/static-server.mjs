// Plain JavaScript, as the benchmark shares it with the tests.
import { once } from 'node:events';
import { readFile, stat } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

/** @type {Record<string, string>} */
const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

/**
 * Serves a folder on loopback as the plainest host does: read-only, with each file's type and date.
 *
 * @param {string} folder
 * @returns {Promise<{ url: string, close(): void }>}
 */
export async function serveFolder(folder) {
  const server = createServer(async ({ method, url = '/', headers }, response) => {
    if (method !== 'GET') return response.writeHead(405).end();
    const { pathname } = new URL(url, 'http://localhost');
    const path = join(folder, pathname.replace(/\/$/, '/index.html'));
    try {
      const date = (await stat(path)).mtime.toUTCString();
      if (headers['if-modified-since'] === date) return response.writeHead(304).end();
      const body = await readFile(path);
      const type = TYPES[extname(path)] ?? 'application/octet-stream';
      return response.writeHead(200, { 'content-type': type, 'last-modified': date }).end(body);
    } catch {
      return response.writeHead(404).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  return {
    url: `http://127.0.0.1:${port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
