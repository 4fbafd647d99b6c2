import type { Store } from 'angular-build-cache/internal';

const key = (n: number) => n.toString(16).padStart(32, '0');
const entries = (...pairs: [number, number[] | Uint8Array][]) =>
  new Map(pairs.map(([n, bytes]) => [key(n), Uint8Array.from(bytes)]));
const plain = (found: Map<string, Uint8Array>) =>
  Object.fromEntries([...found].map(([name, bytes]) => [name, Array.from(bytes)]));

/**
 * What every store must do. `createPlace` makes somewhere new and empty, and returns a function
 * that opens a store on it, as a restart or a second process would.
 */
export function describeStoreContract(
  createPlace: () => Promise<() => Store> | (() => Store),
): void {
  describe('the store contract', () => {
    let opened: Store[];
    let open: () => Store;
    beforeEach(async () => {
      const openHere = await createPlace();
      opened = [];
      open = () => opened[opened.push(openHere()) - 1];
    });
    afterEach(() => opened.forEach((store) => store.close?.()));

    it('has nothing at first', async () => {
      expect(plain(await open().read([key(1)]))).toEqual({});
    });

    it('accepts empty batches', async () => {
      const store = open();
      await store.write(new Map());
      expect(plain(await store.read([]))).toEqual({});
    });

    it('gives back every byte, and only for the keys that it has', async () => {
      const everyByte = Array.from({ length: 256 }, (_, byte) => byte);
      const store = open();
      await store.write(entries([1, everyByte], [2, [7]]));
      expect(plain(await store.read([key(1), key(3)]))).toEqual({ [key(1)]: everyByte });
    });

    it('replaces a value with a shorter one', async () => {
      const store = open();
      await store.write(entries([1, [1, 2, 3]]));
      await store.write(entries([1, [4]]));
      expect(plain(await store.read([key(1)]))).toEqual({ [key(1)]: [4] });
    });

    it('keeps a large batch for the next instance', async () => {
      const batch = entries(...Array.from({ length: 50 }, (_, n): [number, number[]] => [n, [n]]));
      const first = open();
      await first.write(batch);
      first.close?.();
      expect(plain(await open().read([...batch.keys()]))).toEqual(plain(batch));
    });

    it('ends with one whole value when several write a key at once', async () => {
      const writes = [1, 2, 3].map((byte) => entries([1, new Uint8Array(100_000).fill(byte)]));
      await Promise.all(writes.map((batch) => open().write(batch)));
      const value = (await open().read([key(1)])).get(key(1))!;
      expect([value.length, new Set(value).size]).toEqual([100_000, 1]);
    });
  });
}
