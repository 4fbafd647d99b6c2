import { detachSignature, type Pack, packSchema, seal, unseal } from 'angular-build-cache/internal';
import { readFile, rm } from 'node:fs/promises';
import { nodeCodec } from '../codec';
import { markOf, type Run } from './build-log';
import type { DiskStore } from './disk-store';

/** Drops from a cache folder all that none of the runs has used. */
export async function prune(store: DiskStore, runs: readonly Run[]): Promise<void> {
  const marks = new Set(runs.flatMap((run) => [...run.marks]));
  const isUsed = (name: string): boolean => marks.has(markOf(name));
  const schema = packSchema();
  const smaller = new Map<string, Uint8Array>();
  for (const { key, path } of await store.list()) {
    if (!key || isUsed(key)) continue;
    const bytes = await readFile(path).catch(() => undefined);
    if (!bytes) continue;
    const pack = (await unseal(nodeCodec, key, bytes, schema)) ?? [];
    const kept: Pack = pack
      .map(([subject, records]): Pack[number] => [subject, records.filter(({ id }) => isUsed(id))])
      .filter(([, records]) => records.length > 0);
    if (kept.length === 0) await rm(path, { force: true });
    if (kept.length === 0 || countOf(kept) === countOf(pack)) continue;
    const value = await signedAs(bytes, key, await seal(nodeCodec, key, kept), store);
    if (value) smaller.set(key, value);
  }
  if (smaller.size > 0) await store.write(smaller);
}

const countOf = (pack: Pack): number => pack.reduce((sum, [, { length }]) => sum + length, 0);

/** A signed pack stays whole unless its signature is good and can be renewed. */
async function signedAs(
  original: Uint8Array,
  key: string,
  value: Uint8Array,
  { keyring }: DiskStore,
): Promise<Uint8Array | undefined> {
  if (!detachSignature(key, original)) return value;
  const maySign = keyring?.canSign && (await keyring.signatoryOf(key, original)) !== 'nobody';
  return maySign ? keyring.sign(key, value) : undefined;
}
