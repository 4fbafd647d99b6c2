import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { freePort } from '../../angular-build-cache/testing/loopback';
import { scratchFolder, writeFiles } from '../../angular-build-cache/testing/scratch';

export interface CacheServer {
  readonly url: string;
  /** The folder that it keeps its values under. */
  readonly storage: string;
  stop(): Promise<void>;
}

/** Resolves, once the server answers, to the function that stops it. */
async function start(
  url: string,
  [file, ...args]: string[],
  env: object,
): Promise<() => Promise<void>> {
  // Debian puts nginx where only root's PATH looks.
  const PATH = [process.env['PATH'], '/usr/sbin'].join(delimiter);
  const child = spawn(file, args, { env: { PATH, ...env }, stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  await once(child, 'spawn').catch((cause: unknown) => {
    throw new Error(`These tests need ${file}. Install it, or put it on PATH.`, { cause });
  });
  const closed = once(child, 'close');
  while (!(await fetch(url).catch(() => undefined))) {
    if (child.exitCode !== null) throw new Error(`${file} did not start:\n${log}`);
    await delay(50);
  }
  return async () => {
    child.kill();
    await closed;
  };
}

/**
 * `/dav` takes writes with the token, `/small` takes only tiny ones, and any other path is a
 * static host.
 */
export async function startNginx(token: string): Promise<CacheServer> {
  const folder = scratchFolder();
  const storage = join(folder, 'www');
  const address = `127.0.0.1:${await freePort()}`;
  const temporaryPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${name};`,
  );
  mkdirSync(storage);
  // Without a master process it keeps the user who started it, root or not.
  writeFiles(folder, {
    'nginx.conf': `
      daemon off;
      master_process off;
      ${process.getuid?.() === 0 ? 'user root;' : ''}
      pid nginx.pid;
      error_log stderr;
      events {}
      http {
        access_log off;
        ${temporaryPaths.join('\n')}
        map "$request_method $http_authorization" $refused {
          default 1;
          "~^GET " 0;
          "PUT Bearer ${token}" 0;
        }
        server {
          listen ${address};
          root www;
          create_full_put_path on;
          location /dav/ {
            if ($refused) { return 401; }
            dav_methods PUT;
          }
          location /small/ {
            dav_methods PUT;
            client_max_body_size 100;
          }
        }
      }`,
  });
  const url = `http://${address}`;
  return { url, storage, stop: await start(url, ['nginx', '-p', folder, '-c', 'nginx.conf'], {}) };
}

export async function startTurborepo(token: string): Promise<CacheServer> {
  const storage = scratchFolder();
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const stop = await start(url, [resolve('node_modules/.bin/turborepo-remote-cache')], {
    HOST: '127.0.0.1',
    PORT: port,
    TURBO_TOKEN: token,
    STORAGE_PROVIDER: 'local',
    STORAGE_PATH: storage,
    STORAGE_PATH_USE_TMP_FOLDER: 'false',
  });
  return { url, storage, stop };
}
