import { type Key, parentOf, subjectOf } from 'angular-build-cache/internal';
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { normalize } from 'pathe';
import * as v from 'valibot';
import { areUnchangedSince } from '../../files/unchanged-since';
import { hashOf } from '../../codec';
import type { Transformation } from '../internals/shapes';
import { asBuffer } from './contents';
import { type Stage, type StageCache, Unreplayable } from './stage';
import type { StageRecords } from './stage-records';

type Request = Pick<Transformation, 'path' | 'options' | 'skipLinker' | 'hasSideEffects'>;

interface TransformInput {
  readonly job: Request;
  /** With forward slashes. */
  readonly path: string;
  readonly source: string | Buffer;
  /** When the source was read. */
  readonly since: number;
  readonly hasSideEffects: boolean | undefined;
}

/** Links and optimizes a file, unless the result is known. The CLI keeps none of these in CI. */
export async function transformThrough(
  cache: StageCache,
  job: Transformation,
  run: () => Promise<Uint8Array>,
): Promise<Uint8Array> {
  const { path, text, options, skipLinker } = job;
  const { advancedOptimizations } = options;
  // The source map of a file on disk may lie in another file.
  if (job.instrumentsForCoverage || (mapsSources(job) && text === undefined)) return run();
  if (skipLinker && !advancedOptimizations) return run();
  const since = Date.now();
  const source = text ?? readFileSync(path);
  if (!advancedOptimizations && !source.includes('ɵɵngDeclare')) return run();

  const input = await inputOf(job, source, since);
  return (await cache.through(transformKind, input, job.compute)).output;
}

/** What a record has for some code. Nothing is computed or counted. */
export async function knownTransformOf(
  records: StageRecords,
  job: Request & { text: string },
): Promise<string | undefined> {
  return records.peek(transformKind, await inputOf(job, job.text, Date.now()));
}

const mapsSources = ({ path, options }: Request): boolean =>
  !!options.sourcemap && (!!options.thirdPartySourcemaps || !/[\\/]node_modules[\\/]/.test(path));

const inputOf = async (
  job: Request,
  source: string | Buffer,
  since: number,
): Promise<TransformInput> => ({
  ...{ job, source, since },
  path: normalize(job.path),
  hasSideEffects: await job.hasSideEffects(),
});

export function transformNamespaceOf(options: Transformation['options']): Key {
  const { sourcemap, thirdPartySourcemaps, advancedOptimizations, jit } = options;
  return {
    options: JSON.stringify({ sourcemap, thirdPartySourcemaps, advancedOptimizations, jit }),
  };
}

/** A file after the linker and the optimizer. */
export const transformKind: Stage<TransformInput, Uint8Array, string> = {
  name: 'transform',
  version: 1,
  retention: { total: 8, alike: 3 },
  schema: () => v.string(),
  namespace: ({ job }) => transformNamespaceOf(job.options),
  place: ({ path }, { root }) => ({ subject: subjectOf(root, path), directory: parentOf(path) }),
  key: ({ job, job: { path, skipLinker }, source, hasSideEffects }) => ({
    source: hashOf(source),
    skipLinker: String(skipLinker),
    sideEffects: String(hasSideEffects),
    // Angular's own packages are treated apart, and so is all that is installed inside them.
    angularPackage: /[\\/]@angular[\\/][^\\/]*/.exec(path)?.[0].replaceAll('\\', '/') ?? '',
    mappedPath: mapsSources(job) ? hashOf(path) : '',
  }),
  async record(code, { job, source, since }) {
    if (!isUtf8(code)) throw new Unreplayable('it is no UTF-8');
    const value = asBuffer(code).toString();
    // The CLI has read the file a second time.
    const isOfSource =
      typeof source === 'string' ||
      (areUnchangedSince([job.path], since) &&
        (await readFile(job.path).catch(() => undefined))?.equals(source));
    if (!isOfSource) throw new Unreplayable('it changed during the build');
    return { value };
  },
  replay: (code) => Buffer.from(code),
};
