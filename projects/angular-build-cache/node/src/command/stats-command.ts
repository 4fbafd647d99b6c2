import { unseal } from 'angular-build-cache/internal';
import { readFile } from 'node:fs/promises';
import * as v from 'valibot';
import { nodeCodec } from '../codec';
import type { StoredFile } from '../store/disk-store';
import { type Command, table } from './arguments';
import { CACHE_DIRECTORY_FLAG, showBytes, sizeOf, storeOf } from './cache-commands';
import { type Savings, SAVINGS_METHOD, savingsIn } from './savings';
import { onOneLine, plural, type Terminal } from './terminal';

const HEADINGS = ['Project', 'Configuration', 'Builds', 'Reused', 'From server', 'Median', 'Saved'];

export const statsCommand = (terminal: Terminal): Command => ({
  summary: 'Show the contents of the cache folder, and what it saved the last builds.',
  flags: { ...CACHE_DIRECTORY_FLAG, json: { help: 'Print the figures as JSON.' } },
  async run(flags) {
    const store = storeOf(flags, terminal);
    const { directory } = store;
    const files = await store.list();
    const stats = {
      ...{ directory, bytes: sizeOf(files), files: files.length, ...(await count(files)) },
      ...{ builds: savingsIn(store.log.read()), method: SAVINGS_METHOD },
    };
    if (flags.has('json')) return (terminal.print(JSON.stringify(stats)), 0);
    const rows = [
      ['Size', `${showBytes(stats.bytes)} in ${plural(stats.files, 'file')}`],
      ['Modules', `${stats.modules}, with ${plural(stats.outputs, 'compiled version')}`],
      ['Records', `${stats.records}`],
      ['Last used', files.length > 0 ? new Date(files[0].usedAt).toISOString() : 'never'],
    ];
    terminal.print(`${directory}\n${table(rows)}`);
    if (stats.builds.length > 0)
      terminal.print(`\n${table([HEADINGS, ...stats.builds.map(rowOf)])}\n\n${SAVINGS_METHOD}`);
    return 0;
  },
});

function rowOf({ hits, savedMilliseconds, ...it }: Savings): string[] {
  const percent = (share: number): string => `${Math.round(share * 100)}%`;
  const seconds = (milliseconds: number): string => `${(milliseconds / 1000).toFixed(1)} s`;
  return [
    ...[it.project, it.configuration].map((name) => onOneLine(name) || '-'),
    String(it.builds),
    percent(it.hitRate),
    percent(hits.remote / (hits.local + hits.remote || 1)),
    seconds(it.medianMilliseconds),
    savedMilliseconds === null ? 'unknown' : seconds(savedMilliseconds),
  ];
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
