import { unseal } from 'angular-build-cache/internal';
import { readFile, rm } from 'node:fs/promises';
import * as v from 'valibot';
import { statOf } from '../files/node-disk';
import { nodeCodec } from '../codec';
import { DEFAULT_FOLDER } from '../store/default-folder';
import type { DiskStore, StoredFile } from '../store/disk-store';
import { type Command, type Flags, table } from './arguments';
import { diskStoreOf } from './cache-settings';
import { plural, type Terminal } from './terminal';

export const CACHE_DIRECTORY_FLAG: Command['flags'] = {
  'cache-dir': {
    value: 'DIR',
    help: `The cache folder. Default: ${DEFAULT_FOLDER} in the workspace.`,
  },
};

export const statsCommand = (terminal: Terminal): Command => ({
  summary: 'Show the size and the contents of the cache folder.',
  flags: { ...CACHE_DIRECTORY_FLAG, json: { help: 'Print the figures as JSON.' } },
  async run(flags) {
    const store = storeOf(flags);
    const { directory } = store;
    const files = await store.list();
    const stats = {
      directory,
      bytes: sizeOf(files),
      files: files.length,
      ...(await count(files)),
    };
    const rows: [string, string][] = [
      ['Size', `${showBytes(stats.bytes)} in ${plural(stats.files, 'file')}`],
      ['Modules', `${stats.modules}, with ${plural(stats.outputs, 'compiled version')}`],
      ['Records', `${stats.records}`],
      ['Last used', files.length > 0 ? new Date(files[0].usedAt).toISOString() : 'never'],
    ];
    terminal.print(flags.has('json') ? JSON.stringify(stats) : `${directory}\n${table(rows)}`);
    return 0;
  },
});

export const cleanCommand = (terminal: Terminal): Command => ({
  summary: 'Empty the cache. Other files in its folder stay.',
  flags: CACHE_DIRECTORY_FLAG,
  async run(flags) {
    const store = storeOf(flags);
    const { directory } = store;
    const files = await store.list();
    for (const { path } of files) await rm(path, { force: true });
    const size = showBytes(sizeOf(files));
    terminal.print(`Removed ${plural(files.length, 'file')} (${size}) from ${directory}`);
    return 0;
  },
});

function storeOf(flags: Flags): DiskStore {
  const store = diskStoreOf(process.env, { flags });
  if (!statOf(store.directory)?.isFile()) return store;
  throw new Error(`angular-build-cache: the cache folder ${store.directory} is a file.`);
}

async function count(
  files: StoredFile[],
): Promise<{ modules: number; outputs: number; records: number }> {
  // All that the formats have in common.
  const schema = v.array(v.tuple([v.string(), v.array(v.object({ kind: v.string() }))]));
  const counts = { modules: 0, outputs: 0, records: 0 };
  for (const { key, path } of files) {
    // Not through the store, for which a read is a use.
    const bytes = await readFile(path).catch(() => undefined);
    const pack = key && bytes ? await unseal(nodeCodec, key, bytes, schema) : undefined;
    for (const [, records] of pack ?? []) {
      const outputs = records.filter(({ kind }) => kind === 'output').length;
      counts.modules += outputs > 0 ? 1 : 0;
      counts.outputs += outputs;
      counts.records += records.length;
    }
  }
  return counts;
}

const sizeOf = (files: StoredFile[]): number => files.reduce((sum, { bytes }) => sum + bytes, 0);

const showBytes = (bytes: number): string =>
  bytes < 2 ** 20 ? `${(bytes / 1024).toFixed(1)} KiB` : `${(bytes / 2 ** 20).toFixed(1)} MiB`;
