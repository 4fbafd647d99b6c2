import { packSchema, seal, unseal } from 'angular-build-cache/internal';
import { withDiskStore } from 'angular-build-cache/node';
import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { nodeCodec } from '../../../node/src/codec';
import { APP } from '../../../testing/apps/small-app';
import { scratchFolder, scratchProject } from '../../../testing/disk/scratch';
import { startInstance } from '../../../testing/instances/instance';
import { warmApi } from '../../../testing/instances/warm-api';
import { storedValues } from '../../../testing/stores/stored-values';

const KEY = 'a'.repeat(32);
const RUNS = { seed: 20_262, numRuns: 200 };
const schema = packSchema();
const decode = (bytes: Uint8Array, key = KEY) => unseal(nodeCodec, key, bytes, schema);

/** Real packs, and their stored form. */
const samples: { pack: unknown; bytes: Uint8Array }[] = [];
const anySample = fc.nat().map((index) => samples[index % samples.length]);

beforeAll(async () => {
  const dir = scratchFolder();
  const compiler = warmApi.withAngularCompiler({ root: scratchProject() });
  const { build, destroy } = startInstance(compiler, withDiskStore({ dir }));
  await build({ ...APP, 'badge.html': '{{ label }}' });
  await destroy();
  for (const [, json] of [...(await storedValues(dir))].sort()) {
    const pack: unknown = JSON.parse(json);
    samples.push({ pack, bytes: await seal(nodeCodec, KEY, pack) });
  }
});

describe('the record decoder', () => {
  it('gives back what was sealed, under its own key only', async () => {
    expect(samples.length).toBeGreaterThan(1);
    for (const { pack, bytes } of samples) {
      expect(await decode(bytes)).toEqual(pack);
      expect(await decode(bytes, 'b'.repeat(32))).toBeUndefined();
    }
  });

  it('takes random bytes, packed or not, for a miss', () => {
    const property = fc.asyncProperty(fc.uint8Array({ size: 'medium' }), async (bytes) => {
      expect([await decode(bytes), await decode(gzipSync(bytes))]).toEqual([undefined, undefined]);
    });
    return fc.assert(property, RUNS);
  });

  it('gives the very records or a miss when stored bytes are spliced', () => {
    const splice = fc.tuple(fc.nat(), fc.nat(8), fc.array(fc.nat(255), { maxLength: 8 }));
    const property = fc.asyncProperty(anySample, splice, async (sample, [at, cut, added]) => {
      const bytes = [...sample.bytes];
      bytes.splice(at % bytes.length, cut, ...added);
      const decoded = await decode(Uint8Array.from(bytes));
      if (decoded) expect(decoded).toEqual(sample.pack);
    });
    return fc.assert(property, RUNS);
  });
});
