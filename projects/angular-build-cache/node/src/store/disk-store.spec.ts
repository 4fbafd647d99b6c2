import { mkdirSync, readdirSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, writeFiles } from '../../../testing/disk/scratch';
import { describeStoreContract } from '../../../testing/stores/store-contract';
import { DiskStore } from './disk-store';

describeStoreContract(() => {
  const directory = join(scratchFolder(), 'not/yet/there');
  return () => new DiskStore(directory);
});

const keyOf = (digit: string) => digit.repeat(32);
const minutesAgo = (minutes: number) => new Date(Date.now() - minutes * 60_000);

/** A store of 300 bytes, in which a minute passes after each write. */
function smallStore() {
  const directory = scratchFolder();
  const store = new DiskStore(directory, 300);
  return {
    directory,
    store,
    async write(digit: string, bytes = 100) {
      await store.write(new Map([[keyOf(digit), new Uint8Array(bytes)]]));
      for (const { path, usedAt } of await store.list()) {
        utimesSync(path, new Date(usedAt - 60_000), new Date(usedAt - 60_000));
      }
    },
    digits: async () => (await store.list()).map(({ key }) => key?.[0]).join(''),
  };
}

describe('the size limit', () => {
  it('drops the least recently used first, where a read is a use', async () => {
    const { store, write, digits } = smallStore();
    for (const digit of 'abc') await write(digit);
    await store.read([keyOf('a')]);
    await write('d', 150);
    expect([...(await digits())].sort()).toEqual(['a', 'd']);
  });

  it('does not give up the rest for a value that can never fit', async () => {
    const { write, digits } = smallStore();
    await write('a');
    await write('b', 301);
    expect(await digits()).toBe('a');
  });

  it("neither counts nor drops others' files", async () => {
    const { directory, write, digits } = smallStore();
    const others = ['notes.txt', 'other.pack'];
    writeFiles(directory, Object.fromEntries(others.map((name) => [name, new Uint8Array(999)])));
    for (const digit of 'abcd') await write(digit);
    expect(await digits()).toBe('dcb');
    expect(readdirSync(directory)).toEqual(expect.arrayContaining(others));
  });
});

it("removes what a killed build left half written, but not a running build's", async () => {
  const { directory, store, write } = smallStore();
  const [old, recent] = ['0', '1'].map((digit) => `${keyOf('a')}.pack.${digit.repeat(36)}.tmp`);
  writeFiles(directory, { [old]: 'half', [recent]: 'half' });
  utimesSync(join(directory, old), minutesAgo(60), minutesAgo(60));
  expect((await store.read([keyOf('a')])).size).toBe(0);
  await write('b');
  expect(readdirSync(directory).filter((name) => name.endsWith('.tmp'))).toEqual([recent]);
});

it('is not put out of use by one file that cannot be read', async () => {
  const { directory, store, write } = smallStore();
  await write('a');
  symlinkSync(`${keyOf('b')}.pack`, join(directory, `${keyOf('b')}.pack`));
  mkdirSync(join(directory, `${keyOf('c')}.pack`));
  const keys = [...'abc'].map(keyOf);
  expect([...(await store.read(keys)).keys()]).toEqual([keyOf('a')]);
  await write('d');
  await write('b');
  expect((await store.read(keys)).size).toBe(2);
});
