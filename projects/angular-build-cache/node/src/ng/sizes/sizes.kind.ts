import * as v from 'valibot';
import { hashOf } from '../../codec';
import type { Stage } from '../stages/stage';

export interface SizeInput {
  readonly contents: Uint8Array;
  readonly isQuick: boolean;
}

/** The size of a file after Brotli, which the CLI prints in its table of bundles; `null` where no estimate will do. */
export const sizesKind: Stage<SizeInput, number | null, number | null> = {
  name: 'sizes',
  version: 2,
  // A file's name changes with its contents, so all share one subject.
  retention: { total: 512, alike: 4 },
  schema: () => v.nullable(v.pipe(v.number(), v.safeInteger(), v.minValue(0))),
  place: (_, { root }) => ({ subject: 'the output', directory: root }),
  key: ({ contents, isQuick }) => ({
    contents: hashOf(contents),
    method: isQuick ? 'quick' : `Brotli ${process.versions['brotli']}`,
  }),
  accepts: (size, { isQuick }) => isQuick || size !== null,
  record: (value) => ({ value }),
  replay: (value) => value,
};
