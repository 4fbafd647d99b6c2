// The built library, as the benchmark's processes use it.
/** @import { BuildResult } from 'angular-build-cache' */
/** @import { Sources } from './types' */
import { createBuildCache, withAngularCompiler, withDiskStore } from 'angular-build-cache/node';
import { TSCONFIG } from './apps/tsconfig.mjs';

/** @type {(root: string, dir: string) => { build(sources: Sources): Promise<BuildResult>, destroy(): Promise<void> }} */
export function openLibrary(root, dir) {
  const { compiler, destroy } = createBuildCache(
    withAngularCompiler({ root }),
    withDiskStore({ dir }),
  );
  /** @type {(sources: Sources) => Promise<BuildResult>} */
  async function build(sources) {
    const modules = Object.entries(sources).map(([path, source]) => ({ path, source }));
    const result = await compiler.build(modules, { tsconfig: TSCONFIG });
    if (!result.ok) throw new Error(result.diagnostics[0].formatted);
    return result;
  }
  return { build, destroy };
}
