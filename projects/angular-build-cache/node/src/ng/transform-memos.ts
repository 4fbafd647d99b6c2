import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Transformation } from './cli-shapes';
import type { Memos, Work } from './protocol';

/** Links and optimizes a file, unless the result is known. The CLI keeps none of these in CI. */
export async function transformOnce(
  memos: Memos,
  job: Transformation,
  run: () => Promise<Uint8Array>,
): Promise<Uint8Array> {
  const { path, options, skipLinker } = job;
  const { sourcemap, thirdPartySourcemaps, advancedOptimizations, jit } = options;
  const mapsSources = sourcemap && (thirdPartySourcemaps || !/[\\/]node_modules[\\/]/.test(path));
  // The source map of a file on disk may lie in another file.
  if (job.instrumentsForCoverage || (mapsSources && job.text === undefined)) return run();
  if (skipLinker && !advancedOptimizations) return run();
  const read = (): string | Buffer => job.text ?? readFileSync(path);
  const source = read();
  if (!advancedOptimizations && !source.includes('ɵɵngDeclare')) return run();

  const how = [skipLinker, await job.hasSideEffects(), mapsSources && path];
  const work: Work = {
    tool: 'transformer',
    options: JSON.stringify([sourcemap, thirdPartySourcemaps, advancedOptimizations, jit]),
    path,
    input: createHash('sha256').update(JSON.stringify(how)).update(source).digest('hex'),
  };
  const known = await memos.recall(work);
  if (known !== undefined) return Buffer.from(known);
  const result = await run();
  // The CLI has read the file a second time.
  const isOfSource = typeof source === 'string' || source.equals(read() as Buffer);
  if (isOfSource && isUtf8(result)) memos.remember(work, Buffer.from(result).toString());
  return result;
}
