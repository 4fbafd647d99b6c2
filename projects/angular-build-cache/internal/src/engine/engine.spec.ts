import { join } from 'node:path';
import * as v from 'valibot';
import { NodeDisk } from '../../../node/src/files/node-disk';
import { hashOf, nodeCodec } from '../../../node/src/codec';
import { DiskStore } from '../../../node/src/store/disk-store';
import { scratchFolder, writeFiles } from '../../../testing/disk/scratch';
import { forge } from '../../../testing/stores/stored-values';
import { Recorder } from '../files/recorder';
import { PackStore } from '../store/pack-store';
import { Engine, type EngineOptions } from './engine';
import { combine } from './key';
import type { Query } from './kind';
import { Memory, plainCache } from './memory';
import { ReadGuard } from './read-guard';

interface Context {
  root: string;
  files: NodeDisk;
  greeting: string;
  mark: string;
  weather: string;
  afterReading?(): void;
}
type Greeting = Query<string, { text: string; seeAlso?: string }, Context>;

const greetingKind: Greeting = {
  name: 'greeting',
  version: 1,
  retention: { total: 3, alike: 3 },
  schema: () => v.object({ text: v.string(), seeAlso: v.optional(v.string()) }),
  place: (name, { root }) => ({ subject: name, directory: root }),
  key: (_, { greeting, mark }) => ({ style: combine({ greeting, mark }, hashOf) }),
  stateOf: (type, _, { weather }) => (type === 'weather' ? weather : undefined),
  paths: ({ seeAlso }) => (seeAlso ? [seeAlso] : []),
  compute: async (names, { root, files, greeting, mark, afterReading }) =>
    names.map((name) => {
      const recorder = new Recorder(files);
      const text = `${greeting} ${recorder.textOf(join(root, name)) ?? 'nobody'}${mark}`;
      recorder.dependOn('weather');
      afterReading?.();
      return { value: { text }, dependencies: recorder.dependenciesFrom(root) };
    }),
};

/** Each `run` is that of a new process. */
function project() {
  const [root, dir] = [scratchFolder(), scratchFolder()];
  writeFiles(root, { 'name.txt': 'Ada' });
  const warn = jest.fn();
  async function run(
    changes: Partial<Context> = {},
    kind = greetingKind,
    more: Partial<EngineOptions> = {},
  ) {
    const [files, store] = [new NodeDisk(), new PackStore(new DiskStore(dir), nodeCodec)];
    const guard = new ReadGuard(root, files, {});
    const engine = new Engine({
      namespace: {},
      stores: [store],
      hash: hashOf,
      guard,
      warn,
      ...more,
    });
    const context = { root, files, greeting: 'Hello', mark: '!', weather: 'fair', ...changes };
    const { value, miss } = await engine.runOne(kind, 'name.txt', context);
    engine.save();
    await store.flush();
    return { text: value.text, miss: miss?.() };
  }
  return { root, dir, warn, run };
}

const HIT = { text: 'Hello Ada!', miss: undefined };

it('computes once, and gives the record from then on', async () => {
  const { run } = project();
  expect([await run(), await run()]).toEqual([{ ...HIT, miss: { cause: 'new' } }, HIT]);
});

it('names the part of the key that differs', async () => {
  const { run } = project();
  await run();
  const within = [{ label: 'mark', before: '!', now: '?' }];
  expect(await run({ mark: '?' })).toMatchObject({
    text: 'Hello Ada?',
    miss: { cause: 'key', changes: [{ label: 'style', within }] },
  });
});

it('names the file or the state that changed', async () => {
  const { root, run } = project();
  await run();
  const dependency = ['weather', '', 'fair'];
  expect((await run({ weather: 'wet' })).miss).toEqual({ cause: 'dependency', dependency });
  writeFiles(root, { 'name.txt': 'Grace' });
  expect(await run()).toEqual({
    text: 'Hello Grace!',
    miss: { cause: 'dependency', dependency: ['text', 'name.txt', hashOf('Ada')] },
  });
});

it('stores the hash of the bytes that were read, not of those that are there afterwards', async () => {
  const { root, run } = project();
  await run({ afterReading: () => writeFiles(root, { 'name.txt': 'Grace' }) });
  expect((await run()).text).toBe('Hello Grace!');
  writeFiles(root, { 'name.txt': 'Ada' });
  expect(await run()).toEqual(HIT);
});

it('retires the records of a kind whose version is raised, and no others', async () => {
  const { run } = project();
  const otherKind = { ...greetingKind, name: 'other' };
  await run();
  await run({}, otherKind);
  expect((await run({}, { ...greetingKind, version: 2 })).miss).toEqual({ cause: 'version' });
  expect(await run({}, otherKind)).toEqual(HIT);
});

it('keeps as many of the latest records as the kind says', async () => {
  const { run } = project();
  const misses = [];
  for (const mark of '123421') misses.push(!!(await run({ mark })).miss);
  expect(misses).toEqual([true, true, true, true, false, true]);
});

it('replaces a wrong record when it recomputes', async () => {
  const { dir, run } = project();
  await run();
  await forge(dir, (json) => json.replace('Hello Ada', 'Wrong').replace(/"id":"/, '$&0'));
  expect((await run()).text).toBe('Wrong!');
  expect((await run({}, greetingKind, { recompute: true })).text).toBe(HIT.text);
  expect(await run()).toEqual(HIT);
});

it('keeps a replacement when a process that still has the wrong record writes', async () => {
  const { dir, run } = project();
  await run();
  await forge(dir, (json) => json.replace('Hello Ada', 'Wrong'));
  const watcher = new Memory(plainCache());
  await run({}, greetingKind, { memory: watcher });
  await run({}, greetingKind, { recompute: true });
  await run({ mark: '?' }, greetingKind, { memory: watcher });
  expect(await run()).toEqual(HIT);
});

it('replaces no record that is for other files', async () => {
  const { root, run } = project();
  for (const [name, recompute] of [
    ['Grace', false],
    ['Ada', false],
    ['Ada', true],
  ] as const) {
    writeFiles(root, { 'name.txt': name });
    await run({}, greetingKind, { recompute });
  }
  writeFiles(root, { 'name.txt': 'Grace' });
  expect((await run()).miss).toBeUndefined();
});

it.each([
  ['has another shape', '"text":"Hello Ada!"', '"text":1', 1],
  ['has dependencies of another shape', '"dependencies":[', '$&null,', 1],
  ['depends on a file outside the project', '"dependencies":[', '$&["text","../../x",""],', 0],
  ['depends on something unknown', '"dependencies":[', '$&["moon","",""],', 0],
  ['names a file outside the project', '"value":{', '$&"seeAlso":"../../x",', 0],
])('computes a record again that %s', async (_, from, to, warnings) => {
  const { dir, run, warn } = project();
  await run();
  await forge(dir, (json) => json.replace(from, to));
  expect(await run()).toEqual({ text: HIT.text, miss: expect.anything() });
  expect(await run()).toEqual(HIT);
  expect(warn).toHaveBeenCalledTimes(warnings);
});
