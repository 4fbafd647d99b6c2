import { type BuildCacheFeature, ɵcompilerFeature, ɵstoreFeature } from 'angular-build-cache';
import { withDiskStore } from 'angular-build-cache/node';
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PLAIN, PLAIN_TSCONFIG as tsconfig } from '../../../testing/apps/small-app';
import { scratchFolder, scratchProject } from '../../../testing/disk/scratch';
import { startInstance } from '../../../testing/instances/instance';
import { warmApi, warmPlatform } from '../../../testing/instances/warm-api';
import { cleanBuild, differences } from '../../../testing/reference/clean-build';
import { forge } from '../../../testing/stores/stored-values';
import { nodeCodec } from '../codec';
import { DiskStore } from './disk-store';

const root = scratchProject();
const EDITED = { ...PLAIN, 'rate.ts': 'export const rate = 3;' };
const clean = new Map([PLAIN, EDITED].map((it) => [it, cleanBuild(root, it, tsconfig)]));
const realCompiler = warmApi.withAngularCompiler({ root });

/** A build after a restart, which must equal a clean one whatever the store does. */
async function restart(store: BuildCacheFeature, sources = PLAIN, compiler = realCompiler) {
  const { build, destroy, warnings } = startInstance(compiler, store);
  const result = await build(sources, { tsconfig });
  await destroy();
  expect(differences(result, clean.get(sources)!)).toEqual([]);
  return { compiled: result.compiled, warnings: warnings() };
}

const FULL_HIT = { compiled: [], warnings: [] };
const ALL = ['rate.ts', 'price.ts'];
const filled = scratchFolder();
beforeAll(() => restart(withDiskStore({ dir: filled })));

function filledFolder(): string {
  const dir = scratchFolder();
  cpSync(filled, dir, { recursive: true });
  return dir;
}

const eachFile = (change: (bytes: Buffer) => Uint8Array) => async (dir: string) => {
  for (const { path } of await new DiskStore(dir).list()) {
    writeFileSync(path, change(readFileSync(path)));
  }
};

describe('store files', () => {
  const laterFormat = {
    ...nodeCodec,
    gzip: (text: string) => nodeCodec.gzip(text.replace(/\d+/, (format) => `${+format + 1}`)),
  };

  it.each([
    ['truncated', eachFile((bytes) => bytes.subarray(0, bytes.length / 2))],
    ['emptied', eachFile(() => new Uint8Array())],
    ['zeroed', eachFile((bytes) => bytes.fill(0))],
    ['altered', eachFile((bytes) => bytes.map((it, at) => (at === bytes.length >> 1 ? ~it : it)))],
    ['of another format', (dir: string) => forge(dir, (json) => json, laterFormat)],
    ['of another shape', (dir: string) => forge(dir, (json) => `{"packs":${json}}`)],
  ])('that are %s cost one warning, and the build after is a full hit', async (_, damage) => {
    const dir = filledFolder();
    await damage(dir);
    expect(await restart(withDiskStore({ dir }))).toEqual({
      compiled: ALL,
      warnings: [expect.stringContaining(`${dir} holds damaged or foreign data`)],
    });
    expect(await restart(withDiskStore({ dir }))).toEqual(FULL_HIT);
  });

  it.each(['angular', 'typescript'])('of another version of %s are not used', async (name) => {
    const platform = warmPlatform(root);
    const otherCompiler = ɵcompilerFeature(() => ({
      ...platform,
      async prepare() {
        const { disk, versions } = await platform.prepare();
        return { disk, versions: { ...versions, [name]: '0.0.1' } };
      },
    }));
    const store = withDiskStore({ dir: filledFolder() });
    expect(await restart(store, PLAIN, otherCompiler)).toEqual({ compiled: ALL, warnings: [] });
    expect(await restart(store, PLAIN, otherCompiler)).toEqual(FULL_HIT);
    expect(await restart(store)).toEqual(FULL_HIT);
  });
});

/** Permissions do not bind root, so there the store acts as the user `nobody`. */
class UnprivilegedStore extends DiskStore {
  private calls = 0;
  private readonly isRoot = process.geteuid?.() === 0;

  override read(keys: readonly string[]) {
    return this.unprivileged(() => super.read(keys));
  }

  override write(entries: ReadonlyMap<string, Uint8Array>) {
    return this.unprivileged(() => super.write(entries));
  }

  private async unprivileged<T>(work: () => Promise<T>): Promise<T> {
    if (this.calls++ === 0 && this.isRoot) process.seteuid!(65_534);
    try {
      return await work();
    } finally {
      if (--this.calls === 0 && this.isRoot) process.seteuid!(0);
    }
  }
}

describe('a cache folder', () => {
  it('that is read-only is still read, and costs one warning', async () => {
    const dir = filledFolder();
    const store = ɵstoreFeature('local store', () => new UnprivilegedStore(dir));
    for (const { path } of await new DiskStore(dir).list()) chmodSync(path, 0o444);
    chmodSync(dir, 0o555);
    try {
      expect(await restart(store)).toEqual(FULL_HIT);
      expect(await restart(store, EDITED)).toEqual({
        compiled: ['rate.ts'],
        warnings: [expect.stringMatching(/could not write the cache folder.*EACCES/)],
      });
    } finally {
      chmodSync(dir, 0o755);
    }
  });

  it('that is deleted mid-build is filled again', async () => {
    const dir = filledFolder();
    const { build, compiler, destroy, warnings } = startInstance(
      realCompiler,
      withDiskStore({ dir }),
    );
    compiler.events$.subscribe(
      ({ type }) => type === 'progress' && rmSync(dir, { recursive: true, force: true }),
    );
    expect(differences(await build(EDITED, { tsconfig }), clean.get(EDITED)!)).toEqual([]);
    await destroy();
    expect(warnings()).toEqual([]);
    await restart(withDiskStore({ dir }), EDITED);
    expect(await restart(withDiskStore({ dir }), EDITED)).toEqual(FULL_HIT);
  });

  it.each(['file', 'file/below'])('at "%s" costs one warning, and the file stays', async (path) => {
    const top = scratchFolder();
    writeFileSync(join(top, 'file'), 'mine');
    expect(await restart(withDiskStore({ dir: join(top, path) }))).toEqual({
      compiled: ALL,
      warnings: [expect.stringContaining(join(top, path))],
    });
    expect(readFileSync(join(top, 'file'), 'utf8')).toBe('mine');
  });

  it('that is too small for the project stays within its limit', async () => {
    const dir = scratchFolder();
    const store = withDiskStore({ dir, maxBytes: 1000 });
    await restart(store);
    expect((await restart(store, EDITED)).warnings).toEqual([]);
    const total = (await new DiskStore(dir).list()).reduce((sum, { bytes }) => sum + bytes, 0);
    expect(total).toBeGreaterThan(0);
    expect(total).toBeLessThanOrEqual(1000);
  });
});
