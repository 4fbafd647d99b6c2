import type { OnLoadResult, PluginBuild } from 'esbuild';
import { dirname } from 'node:path';
import { normalize } from 'pathe';
import type { Transformation } from '../internals/shapes';
import type { Expectation } from '../protocol';
import type { StageRecords } from '../stages/stage-records';
import { knownTransformOf } from '../stages/transform.kind';
import type { SideEffects } from './side-effects';

/** Gives a module as the CLI's plugin will most likely give it to esbuild, if there is any telling. */
export type LikelyCode = (path: string, build: PluginBuild) => Promise<OnLoadResult | undefined>;

/** It runs nothing of the CLI's: code whose optimized form has no record still shows its imports. */
export function likelyCodeOf(
  { modules, areTranspiled }: Expectation,
  { stages, sideEffects }: { stages: StageRecords; sideEffects: SideEffects },
  options: Transformation['options'] | undefined,
): LikelyCode {
  return async (path, build) => {
    const text = modules.get(normalize(path));
    if (text === undefined) return undefined;
    const resolveDir = dirname(path);
    if (!areTranspiled && !/\.[cm]?js$/.test(path))
      return { contents: text, loader: path.endsWith('x') ? 'tsx' : 'ts', resolveDir };
    const hasSideEffects = async (): Promise<boolean> => {
      const how = { kind: 'import-statement', resolveDir } as const;
      return (await sideEffects.resolve(build, path, how)).sideEffects;
    };
    const optimized =
      options?.advancedOptimizations &&
      (await knownTransformOf(stages, { path, text, options, skipLinker: true, hasSideEffects }));
    return { contents: optimized || text, loader: 'js', resolveDir };
  };
}
