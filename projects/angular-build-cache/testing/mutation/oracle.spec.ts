import { SAMPLE } from '../../../playground/src/app/workspace/sample';
import { LIGHT } from '../apps/light-typings';
import { filesUnder } from '../disk/on-disk';
import { scratchProjectWith } from '../disk/scratch';
import { warmApi } from '../instances/warm-api';
import type { ObservedBuild } from '../instances/observed-build';
import { Oracle } from './oracle';
import { loadProject, type Project } from './project';
import { cachedBuilds, type Subject } from './subject';

const FILES = {
  ...Object.fromEntries(SAMPLE.map(({ path, source }) => [path, source])),
  ...LIGHT.sources,
  'tsconfig.json': JSON.stringify(LIGHT.tsconfig),
};
const library = cachedBuilds(warmApi);

/** The library, with each of its results put through `spoil`. */
const spoiled =
  (spoil: (build: ObservedBuild) => ObservedBuild): Subject =>
  (root, dir) => {
    const { build, close } = library(root, dir);
    return { build: async (...input) => spoil(await build(...input)), close };
  };

describe("mutations of the playground's sample", () => {
  let project: Project;
  beforeAll(async () => {
    project = await loadProject(scratchProjectWith(FILES));
  });

  it('build as they do without the cache, and leave the files alone', async () => {
    const oracle = new Oracle(project, library);
    expect(await oracle.run(1, 20)).toEqual({ kind: 'equal' });
    const { flipped, spread, kept, restarts } = oracle.counts;
    expect(Math.min(flipped, spread, kept, restarts)).toBeGreaterThan(0);
    expect(filesUnder(project.root, '.')).toEqual(FILES);
  });

  it('expose a cache that keeps its first outputs', async () => {
    let first: ObservedBuild | undefined;
    const stale = spoiled((build) =>
      build.ok ? { ...build, outputs: (first ??= build).outputs } : build,
    );
    expect(await new Oracle(project, stale).run(1, 20)).toMatchObject({
      kind: 'differs',
      report: expect.stringMatching(/Step \d+: .* in \S+\n@@ line \d+\n-[^]*\nthe output \S+ has/),
    });
  });

  it('expose a build that is right, but not cached', async () => {
    const whole = spoiled((build) => ({ ...build, builtWhole: 'a cause' }));
    expect(await new Oracle(project, whole).run(1, 1)).toEqual({
      kind: 'differs',
      step: 0,
      report: 'The first build\n\nnot cached: a cause',
    });
  });
});
