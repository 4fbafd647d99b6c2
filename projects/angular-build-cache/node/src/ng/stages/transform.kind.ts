import { subjectOf } from 'angular-build-cache/internal';
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, normalize } from 'pathe';
import * as v from 'valibot';
import { areUnchangedSince } from '../../files/unchanged-since';
import { hashOf } from '../../codec';
import type { Transformation } from '../cli-shapes';
import type { Stage, StageCache, StageInput } from './stage';

const NAME = 'transform';

interface TransformInput extends StageInput {
  readonly options: Transformation['options'];
  readonly sourceHash: string;
  readonly skipLinker: boolean;
  readonly hasSideEffects: boolean | undefined;
  readonly mapsSources: boolean;
}

/** Links and optimizes a file, unless the result is known. The CLI keeps none of these in CI. */
export async function transformThrough(
  cache: StageCache,
  job: Transformation,
  run: () => Promise<Uint8Array>,
): Promise<Uint8Array> {
  const { path, text, options, skipLinker } = job;
  const { sourcemap, thirdPartySourcemaps, advancedOptimizations, jit } = options;
  const mapsSources =
    !!sourcemap && (!!thirdPartySourcemaps || !/[\\/]node_modules[\\/]/.test(path));
  // The source map of a file on disk may lie in another file.
  if (job.instrumentsForCoverage || (mapsSources && text === undefined)) return run();
  if (skipLinker && !advancedOptimizations) return run();
  const since = Date.now();
  const source = text ?? readFileSync(path);
  if (!advancedOptimizations && !source.includes('ɵɵngDeclare')) return run();

  const input: TransformInput = {
    ...{ path, skipLinker, mapsSources },
    options: { sourcemap, thirdPartySourcemaps, advancedOptimizations, jit },
    sourceHash: hashOf(source),
    hasSideEffects: await job.hasSideEffects(),
  };
  const known = await cache.find<string>(NAME, input);
  if (known !== undefined) return Buffer.from(known);
  const result = await run();
  // The CLI has read the file a second time.
  const isOfSource =
    typeof source === 'string' ||
    (areUnchangedSince([path], since) &&
      (await readFile(path).catch(() => undefined))?.equals(source));
  if (isOfSource && job.wasComputed(result) && isUtf8(result))
    cache.store(NAME, input, Buffer.from(result).toString());
  return result;
}

/** A file after the linker and the optimizer. */
export const transformKind: Stage<TransformInput, string, string> = {
  name: NAME,
  version: 1,
  retention: { total: 8, alike: 3 },
  schema: () => v.string(),
  namespace: ({ options }) => ({ options: JSON.stringify(options) }),
  place: ({ path }, { root }) => ({
    subject: subjectOf(root, normalize(path)),
    directory: dirname(path),
  }),
  key: ({ path, sourceHash, skipLinker, hasSideEffects, mapsSources }) => ({
    source: sourceHash,
    skipLinker: String(skipLinker),
    sideEffects: String(hasSideEffects),
    // Angular's own packages are treated apart, and so is all that is installed inside them.
    angularPackage: /[\\/]@angular[\\/][^\\/]*/.exec(path)?.[0].replaceAll('\\', '/') ?? '',
    mappedPath: mapsSources ? hashOf(path) : '',
  }),
  record: (code) => ({ value: code }),
  replay: (code) => code,
};
