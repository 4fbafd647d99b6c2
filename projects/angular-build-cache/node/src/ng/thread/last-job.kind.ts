import type { Files, Kind } from 'angular-build-cache/internal';
import { relative } from 'pathe';
import * as v from 'valibot';
import { hashOf } from '../../codec';
import type { CompilerOptions } from '../internals/shapes';
import type { CompileJob } from '../protocol';

export interface LastJob {
  readonly job: Pick<
    CompileJob,
    'tsconfig' | 'overrides' | 'fileReplacements' | 'hasServer' | 'isLibrary'
  >;
  /** As the CLI changed them. */
  readonly options: CompilerOptions;
}

/**
 * What the CLI last asked to have compiled for a command line. It is a guess at the next time: work
 * that is begun from it counts only if the CLI then asks for the same.
 */
export const lastJobKind: Kind<readonly string[], LastJob, { root: string; files: Files }> = {
  name: 'last job',
  version: 1,
  retention: { total: 16, alike: 1 },
  schema: () =>
    v.object({
      job: v.object({
        tsconfig: v.string(),
        overrides: v.optional(v.looseObject({})),
        fileReplacements: v.record(v.string(), v.string()),
        hasServer: v.boolean(),
        isLibrary: v.optional(v.boolean()),
      }),
      options: v.record(v.string(), v.unknown()),
    }) as v.GenericSchema<unknown, LastJob>,
  place: (_, { root }) => ({ subject: root, directory: root }),
  // A hash, as a command line may have a secret in it.
  key: (command, { root }) => ({ command: hashOf(JSON.stringify([relative(root, '.'), command])) }),
};
