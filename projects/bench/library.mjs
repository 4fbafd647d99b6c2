// The built library, as the benchmark's processes use it.
import {
  createBuildCache,
  withAngularCompiler,
  withDiskStore,
} from '../../dist/angular-build-cache/fesm2022/angular-build-cache-node.mjs';
import { TSCONFIG } from './apps/tsconfig.mjs';

export function openLibrary(root, dir) {
  const { compiler, destroy } = createBuildCache(
    withAngularCompiler({ root }),
    withDiskStore({ dir }),
  );
  async function build(sources) {
    const modules = Object.entries(sources).map(([path, source]) => ({ path, source }));
    const result = await compiler.build(modules, { tsconfig: TSCONFIG });
    if (!result.ok) throw new Error(result.diagnostics[0].formatted);
    return result;
  }
  return { build, destroy };
}
