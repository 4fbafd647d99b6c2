import { seal, unseal } from 'angular-build-cache/internal';
import * as v from 'valibot';
import { nodeCodec } from '../../node/src/codec';
import { DiskStore } from '../../node/src/store/disk-store';

/** What a cache folder holds, as JSON by key. */
export async function storedValues(directory: string): Promise<Map<string, string>> {
  const store = new DiskStore(directory);
  const keys = (await store.list()).flatMap(({ key }) => key ?? []);
  const values = new Map<string, string>();
  for (const [key, bytes] of await store.read(keys)) {
    const value = await unseal(nodeCodec, key, bytes, v.unknown());
    // A blob has no envelope.
    if (value !== undefined) values.set(key, JSON.stringify(value));
  }
  return values;
}

/** Changes the values in a cache folder and keeps their checksums right, as a faulty writer would. */
export async function forge(
  directory: string,
  change: (json: string) => string,
  codec = nodeCodec,
) {
  const entries = new Map<string, Uint8Array>();
  for (const [key, json] of await storedValues(directory)) {
    entries.set(key, await seal(codec, key, JSON.parse(change(json))));
  }
  await new DiskStore(directory).write(entries);
}
