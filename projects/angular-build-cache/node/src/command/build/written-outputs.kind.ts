import {
  type Files,
  type PackStore,
  type Query,
  readFormerOutputList,
} from 'angular-build-cache/internal';
import * as v from 'valibot';
import { hashOf } from '../../codec';

/**
 * An output: its path from the root, the hash of its text, and the file's times. That of its last
 * change is there only while no other project is known to write it too. Format 1 had no times.
 */
export type Written = [
  path: string,
  hash: string,
  modifiedAt?: number | null,
  changedAt?: number | null,
];

export interface WrittenContext {
  readonly root: string;
  readonly files: Files;
  readonly packs: PackStore;
}

/**
 * The files that the command last wrote for a project, which it stores after each build. The input
 * is the project's name, followed by those that it had in the cache's former folders.
 */
export const writtenOutputsKind: Query<readonly string[], Written[], WrittenContext> = {
  name: 'written outputs',
  version: 1,
  retention: { total: 1, alike: 1 },
  schema() {
    const time = v.nullish(v.number());
    return v.array(v.strictTuple([v.string(), v.string(), time, time]));
  },
  place: ([name], { root }) => ({ subject: name, directory: root }),
  key: () => ({}),
  async compute([names], { packs }) {
    const former = await readFormerOutputList(packs, names, writtenOutputsKind.schema(), hashOf);
    return [{ value: former ?? [], isUncacheable: !former }];
  },
};
