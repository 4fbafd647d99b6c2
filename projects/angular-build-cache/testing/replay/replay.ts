import type { Tsconfig } from 'angular-build-cache';
import type * as NodeEntry from 'angular-build-cache/node';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { LIGHT } from '../apps/light-typings';
import { LinkedFolders, type Links } from '../disk/links';
import { observeBuild } from '../instances/observed-build';
import { cleanBuild, differences, type Sources } from '../reference/clean-build';
import { machinePathsIn } from '../stores/stored-paths';
import type { Story } from '../stories/story';
import { falseClaims, unmet } from './expectations';

export type Api = Pick<
  typeof NodeEntry,
  'createBuildCache' | 'withAngularCompiler' | 'withDiskStore'
>;

/** One place for all stories of a process, so that parsed typings can be shared between them. */
const top = join(realpathSync(tmpdir()), `build-cache-replay-${process.pid}`);

/** Lends an empty project folder, whose packages are the current folder's, and one for a store. */
export async function withReplayFolders<T>(
  use: (root: string, dir: string) => Promise<T>,
): Promise<T> {
  const root = join(top, 'app');
  mkdirSync(root, { recursive: true });
  symlinkSync(resolve('node_modules'), join(top, 'node_modules'), 'junction');
  try {
    return await use(root, mkdtempSync(join(top, 'store-')));
  } finally {
    rmSync(top, { recursive: true, force: true });
  }
}

/**
 * Plays a story on an instance that lives throughout and on one that restarts for each step, and
 * holds every step against a clean build. Returns the faults.
 */
export const replay = (story: Story, api: Api, { stopsAtFault = false } = {}): Promise<string[]> =>
  withReplayFolders((root, dir) => replayIn(root, dir, story, api, stopsAtFault));

async function replayIn(
  root: string,
  dir: string,
  story: Story,
  api: Api,
  stopsAtFault: boolean,
): Promise<string[]> {
  const running = api.createBuildCache(api.withAngularCompiler({ root }));
  const linked = new LinkedFolders(root);
  const faults: string[] = [];
  const repair = story.sabotage?.();
  try {
    for (const { index, step, sources, links, tsconfig } of statesOf(story)) {
      linked.update(links, sources);
      const note = (who: string, found: string[]) =>
        faults.push(...found.map((fault) => `step ${index}, ${who}: ${fault}`));
      const clean = cleanBuild(root, { ...sources, ...step.forNgc }, tsconfig);
      note('miswritten', falseClaims(step, clean));
      const restarted = api.createBuildCache(
        api.withAngularCompiler({ root }),
        api.withDiskStore({ dir }),
      );
      try {
        for (const [name, instance] of Object.entries({ running, restarted })) {
          const build = await observeBuild(instance, sources, tsconfig);
          note(name, [...differences(build, clean), ...unmet(step, build, instance === restarted)]);
        }
      } finally {
        await restarted.destroy();
      }
      if (stopsAtFault && faults.length > 0) break;
    }
  } finally {
    repair?.();
    await running.destroy();
  }
  return [...faults, ...machinePathsIn(dir, root)];
}

/** The project after each step. */
export function* statesOf({ steps }: Story) {
  let sources: Sources = LIGHT.sources;
  let tsconfig: Tsconfig = LIGHT.tsconfig;
  let links: Links = {};
  for (const [index, step] of steps.entries()) {
    sources = Object.fromEntries(
      Object.entries({ ...sources, ...step.write }).filter(
        ([path]) => !step.remove?.includes(path),
      ),
    );
    tsconfig = {
      files: step.files ?? tsconfig.files,
      styles: step.styles ?? tsconfig.styles,
      compilerOptions: { ...tsconfig.compilerOptions, ...step.options },
      angularCompilerOptions: { ...tsconfig.angularCompilerOptions, ...step.angularOptions },
    };
    links = { ...links, ...step.links };
    yield { index, step, sources, links, tsconfig };
  }
}
