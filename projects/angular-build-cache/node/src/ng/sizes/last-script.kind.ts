import type { Files, Kind } from 'angular-build-cache/internal';
import * as v from 'valibot';
import type { BuildName } from '../reporter';

export interface LastScript {
  /** As much of it as an edit can leave unchanged. */
  readonly start: string;
  /** By the path of a module from the workspace, the first byte that an edit to it changes. */
  readonly offsets: readonly (readonly [module: string, offset: number])[];
}

/**
 * The largest script that edits to an application change. It is a guess at the next build: work that
 * is begun from it counts only if that build's script starts with the same bytes.
 */
export const lastScriptKind: Kind<BuildName, LastScript, { root: string; files: Files }> = {
  name: 'last script',
  version: 1,
  retention: { total: 1, alike: 1 },
  schema: () =>
    v.object({ start: v.string(), offsets: v.array(v.strictTuple([v.string(), v.number()])) }),
  place: ({ project, configuration }, { root }) => ({
    subject: `${project}:${configuration}`,
    directory: root,
  }),
  key: () => ({}),
};
