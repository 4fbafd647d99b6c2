import { rm } from 'node:fs/promises';
import { statOf } from '../files/node-disk';
import { DEFAULT_FOLDER } from '../store/default-folder';
import type { DiskStore, StoredFile } from '../store/disk-store';
import { prune } from '../store/prune';
import type { Command, Flags } from './arguments';
import { cacheSettingsOf } from './cache-settings';
import { plural, type Terminal } from './terminal';

export const CACHE_DIRECTORY_FLAG: Command['flags'] = {
  'cache-dir': {
    value: 'DIR',
    help: `The cache folder. Default: ${DEFAULT_FOLDER} in the workspace.`,
  },
};

const DEFAULT_KEPT_BUILDS = 10;
const DAY_MILLISECONDS = 86_400_000;

export const pruneCommand = (terminal: Terminal): Command => ({
  summary: 'Drop the records that the last builds did not use.',
  flags: {
    'keep-builds': {
      value: 'N',
      help: `Keep what the last N builds used. Default without --older-than: ${DEFAULT_KEPT_BUILDS}.`,
    },
    'older-than': { value: 'DAYS', help: 'Keep what any build of the last DAYS days used.' },
    ...CACHE_DIRECTORY_FLAG,
  },
  async run(flags) {
    const days = flags.count('older-than');
    const count = flags.count('keep-builds') ?? (days ? 0 : DEFAULT_KEPT_BUILDS);
    const since = days ? Date.now() - days * DAY_MILLISECONDS : Infinity;
    const store = storeOf(flags, terminal);
    const runs = store.log.read();
    if (runs.length === 0) {
      terminal.print(`Removed nothing, as no build is logged in ${store.directory}`);
      return 0;
    }
    const kept = runs.filter(({ at }, index) => index < count || at >= since);
    const before = sizeOf(await store.list());
    await prune(store, kept);
    const after = sizeOf(await store.list());
    terminal.print(
      `Removed ${showBytes(before - after)} from ${store.directory}, and kept the ` +
        `${showBytes(after)} that ${plural(kept.length, 'build')} used`,
    );
    return 0;
  },
});

export const cleanCommand = (terminal: Terminal): Command => ({
  summary: 'Empty the cache. Other files in its folder stay.',
  flags: CACHE_DIRECTORY_FLAG,
  async run(flags) {
    const store = storeOf(flags, terminal);
    const { directory } = store;
    const files = await store.list();
    for (const { path } of [...files, store.log]) await rm(path, { force: true });
    const size = showBytes(sizeOf(files));
    terminal.print(`Removed ${plural(files.length, 'file')} (${size}) from ${directory}`);
    return 0;
  },
});

export function storeOf(flags: Flags, terminal: Terminal): DiskStore {
  const { store } = cacheSettingsOf(process.env, { flags, tolerate: (it) => terminal.warn(it) });
  if (!statOf(store.directory)?.isFile()) return store;
  throw new Error(`angular-build-cache: the cache folder ${store.directory} is a file.`);
}

export const sizeOf = (files: StoredFile[]): number =>
  files.reduce((sum, { bytes }) => sum + bytes, 0);

export const showBytes = (bytes: number): string =>
  bytes < 2 ** 20 ? `${(bytes / 1024).toFixed(1)} KiB` : `${(bytes / 2 ** 20).toFixed(1)} MiB`;
