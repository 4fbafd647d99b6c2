import { AwsClient } from 'aws4fetch';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { scratchFolder, writeFiles } from '../../angular-build-cache/testing/disk/scratch';
import { freePort } from '../../angular-build-cache/testing/servers/loopback';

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
  signal?: NodeJS.Signals,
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
    child.kill(signal);
    await closed;
  };
}

/** The settings that the docs give, with a static host at `/static` and a tiny body limit at `/small`. */
function documentedSettings(address: string, storage: string, token: string): string {
  const [, settings] = /```nginx\n(.*?)```/s.exec(readFileSync('docs/sharing.md', 'utf8'))!;
  return settings
    .replaceAll('WRITE_TOKEN', token)
    .replace(/listen .*;/, `listen ${address};`)
    .replace(
      /root .*;/,
      `root "${storage}";
      location /static/ {}
      location /small/ { dav_methods PUT; client_max_body_size 100; }`,
    );
}

/** `token` may write; `READ_TOKEN` may only read. */
export async function startNginx(token: string): Promise<CacheServer> {
  const folder = scratchFolder();
  const storage = scratchFolder();
  const address = `127.0.0.1:${await freePort()}`;
  const temporaryPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${name};`,
  );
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
        ${documentedSettings(address, storage, token)}
      }`,
  });
  const url = `http://${address}`;
  return { url, storage, stop: await start(url, ['nginx', '-p', folder, '-c', 'nginx.conf'], {}) };
}

/** SeaweedFS, with one bucket and the keys that may use it. */
export async function startS3(bucket: string, accessKey: string, secretKey: string) {
  const storage = scratchFolder();
  const identity = { name: 'ci', credentials: [{ accessKey, secretKey }], actions: ['Admin'] };
  writeFiles(storage, { 's3.json': JSON.stringify({ identities: [identity] }) });
  const ports = new Set<number>();
  while (ports.size < 8) ports.add(await freePort());
  const portFlags = ['s3', 'master', 'volume', 'filer']
    .flatMap((name) => [`-${name}.port`, `-${name}.port.grpc`])
    .map((flag, index) => `${flag}=${[...ports][index]}`);
  const url = `http://127.0.0.1:${[...ports][0]}`;
  const flags = [
    ...['-ip=127.0.0.1', ...portFlags, '-s3.port.iceberg=0', '-master.telemetry=false'],
    ...[
      `-dir=${storage}`,
      '-master.volumeSizeLimitMB=16',
      '-volume.max=100',
      '-volume.minFreeSpace=0',
    ],
    ...['-volume.preStopSeconds=0', '-s3', `-s3.config=${storage}/s3.json`],
  ];
  const stop = await start(url, ['weed', 'server', ...flags], {}, 'SIGKILL');
  const client = new AwsClient({
    accessKeyId: accessKey,
    secretAccessKey: secretKey,
    service: 's3',
  });
  const put = async (path: string, body?: string): Promise<void> => {
    const response = await client.fetch(`${url}/${path}`, { method: 'PUT', body });
    if (!response.ok) throw new Error(`${path} was not made: ${await response.text()}`);
  };
  await put(bucket);
  // A new server takes one write, and holds up the next until it has warmed up, some 15 s later.
  for (const name of ['first', 'second']) await put(`${bucket}/${name}`, name);
  return { url, storage, stop };
}

export async function startTurborepo(token: string, settings = {}): Promise<CacheServer> {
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
    ...settings,
  });
  return { url, storage, stop };
}
