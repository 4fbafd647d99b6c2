import type { Metafile } from 'esbuild';
import { hashOf } from '../../codec';
import type { BuiltFile, WithFiles } from '../internals/shapes';
import {
  assertSound,
  digestOf,
  fieldsOf,
  freeze,
  type Frozen,
  restoreFiles,
  stateOfPlace,
  type StoredFiles,
  storedFilesSchema,
  storeFiles,
  thaw,
  toJson,
} from './frozen';
import type { Stage, StageCache } from './stage';

export interface ChunksInput {
  /** The application's name. */
  readonly subject: string;
  readonly bundle: Frozen;
  /** The optimizer's options and its tools' versions. */
  readonly options: string;
}

/** Merges the chunks of a bundle, unless the result is known. */
export async function optimizeChunksThrough(
  cache: StageCache,
  input: ChunksInput,
  run: () => Promise<WithFiles>,
  convert: (file: BuiltFile) => BuiltFile,
): Promise<WithFiles> {
  let made: WithFiles | undefined;
  const { output } = await cache.through(chunksKind, input, async () =>
    freeze((made = await run())),
  );
  return made ?? thaw(output, convert);
}

/** A bundle after the optimizer of chunks, which reads no file. */
export const chunksKind: Stage<ChunksInput, Frozen, StoredFiles> = {
  name: 'chunks',
  version: 1,
  retention: { total: 2, alike: 1 },
  schema: storedFilesSchema,
  place: ({ subject }, { root }) => ({ subject, directory: root }),
  key: ({ bundle: { files, details }, options }) => ({
    options,
    bundle: hashOf(digestOf(files) + withSortedMetafiles(details)),
  }),
  stateOf: stateOfPlace,
  record: (frozen, _, context) => storeFiles(frozen, context),
  replay(value, _, context) {
    const frozen = restoreFiles(value, context);
    assertSound(frozen, context);
    return frozen;
  },
};

/** Styles come in any order there too. That of the modules follows from their imports, which stay. */
function withSortedMetafiles(details: string): string {
  const { metafile, metafiles, ...rest } = fieldsOf(details);
  const sorted = (entries: object = {}): string[] =>
    Object.entries(entries)
      .map((entry) => JSON.stringify(entry))
      .sort();
  const all = Object.entries({ metafile, ...(metafiles as object) }) as [string, Metafile?][];
  return toJson([rest, all.map(([name, it]) => [name, sorted(it?.inputs), sorted(it?.outputs)])]);
}
