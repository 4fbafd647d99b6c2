import { isInPackage } from 'angular-build-cache/internal';
import type { Metafile } from 'esbuild';
import { basename } from 'pathe';
import type { BuiltFile } from '../internals/shapes';
import { asBuffer } from '../stages/contents';

type Outputs = Metafile['outputs'];

/**
 * By the project's modules, where a script will most likely first differ after an edit to one: at its
 * code, or at the name of a chunk that leads to it, as a chunk's hash covers those that it imports.
 */
export function editOffsetsIn(
  { path, contents }: BuiltFile,
  outputs: Outputs,
): Map<string, number> {
  const offsets = new Map<string, number>();
  const note = (module: string, offset: number): void => {
    if (!isInPackage(module))
      offsets.set(module, Math.min(Math.floor(offset), offsets.get(module) ?? Infinity));
  };
  const { inputs = {}, imports = [] } = outputs[path] ?? {};

  // Not every bundler counts these bytes after minifying.
  const total = Object.values(inputs).reduce((sum, it) => sum + it.bytesInOutput, 0);
  const scale = Math.min(1, contents.length / total);
  let before = 0;
  for (const [module, { bytesInOutput }] of Object.entries(inputs)) {
    note(module, before * scale);
    before += bytesInOutput;
  }

  const mentions = [...new Set(imports.map((it) => it.path))]
    .map((chunk) => ({ chunk, offset: asBuffer(contents).indexOf(basename(chunk)) }))
    .filter(({ offset }) => offset >= 0)
    .sort((a, b) => a.offset - b.offset);
  const reached = new Set<string>();
  const reach = (chunk: string, offset: number): void => {
    if (reached.has(chunk) || !outputs[chunk]) return;
    reached.add(chunk);
    for (const module of Object.keys(outputs[chunk].inputs)) note(module, offset);
    for (const next of outputs[chunk].imports) reach(next.path, offset);
  };
  for (const { chunk, offset } of mentions) reach(chunk, offset);
  return offsets;
}
