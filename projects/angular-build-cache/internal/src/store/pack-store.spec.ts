import { nodeCodec } from '../../../node/src/codec';
import { DiskStore } from '../../../node/src/store/disk-store';
import { scratchFolder } from '../../../testing/disk/scratch';
import { serve } from '../../../testing/servers/loopback';
import { answering, quickStoreAt } from '../../../testing/servers/remote';
import { PackStore } from './pack-store';

const KEY = 'a'.repeat(32);
const fail = (message: string) => {
  throw new Error(message);
};

function updateOf(subject: string, value: string) {
  const records = [{ kind: 'text', version: 1, id: value, key: {}, dependencies: [], value }];
  const contents = new Map([[subject, records]]);
  return new Map([[KEY, { contents, maxOthers: 10, retentions: new Map() }]]);
}

it('makes one write of the updates that wait for another, and keeps every subject', async () => {
  const disk = new DiskStore(scratchFolder());
  const write = jest.spyOn(disk, 'write');
  const store = new PackStore(disk, nodeCodec);

  store.update(updateOf('a.ts', 'first'), fail);
  await Promise.resolve();
  store.update(updateOf('b.ts', 'second'), fail);
  store.update(updateOf('c.ts', 'third'), fail);
  store.update(updateOf('b.ts', 'fourth'), fail);
  await store.flush();

  expect(write).toHaveBeenCalledTimes(2);
  const pack = (await store.read([KEY], fail)).get(KEY)!;
  const newest = Object.fromEntries([...pack].map(([subject, [{ value }]]) => [subject, value]));
  expect(newest).toEqual({ 'a.ts': 'first', 'b.ts': 'fourth', 'c.ts': 'third' });
});

it('leaves a store that is down alone for the rest of a build, and for 30 s', async () => {
  const failing = jest.fn(answering(500));
  const store = new PackStore(quickStoreAt(await serve(failing)), nodeCodec);
  const keys = ['a', 'b', 'c'].map((digit) => digit.repeat(32));
  const asks = async (build: (message: string) => void) => {
    failing.mockClear();
    await store.read(keys, build);
    return failing.mock.calls.length > 0;
  };
  const [first, second, third] = [jest.fn(), jest.fn(), jest.fn()];

  expect([await asks(first), await asks(second)]).toEqual([true, false]);
  const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 30_000);
  try {
    expect([await asks(first), await asks(third)]).toEqual([false, true]);
  } finally {
    clock.mockRestore();
  }
  expect([first, second, third].map(({ mock }) => mock.calls.length)).toEqual([1, 0, 1]);
});
