import type { Tsconfig } from 'angular-build-cache';
import { observeBuild, type ObservedBuild } from '../instances/observed-build';
import type { Sources } from '../reference/clean-build';
import type { Api } from '../replay/replay';

export interface Instance {
  build(sources: Sources, tsconfig: Tsconfig): Promise<ObservedBuild>;
  close(): Promise<void>;
}

/** What is held against clean builds. It starts an instance over a project and a store. */
export type Subject = (root: string, dir: string) => Instance;

export const cachedBuilds =
  ({ createBuildCache, withAngularCompiler, withDiskStore }: Api): Subject =>
  (root, dir) => {
    const cache = createBuildCache(withAngularCompiler({ root }), withDiskStore({ dir }));
    return {
      build: (sources, tsconfig) => observeBuild(cache, sources, tsconfig),
      close: () => cache.destroy(),
    };
  };
