import * as v from 'valibot';
import type { ClassLink, LibraryModule } from '../backend/results';
import { type Query, untracked } from '../engine/kind';
import { wholeProgram } from '../program/program.kind';
import type { StepContext } from './step-context';

/** A link to an NgModule in typings, and the hashes of that class's type. */
type TypedLink = readonly [link: ClassLink, types: readonly string[]];

/** Where the directives of libraries' NgModules are imported from. */
export const librariesKind: Query<readonly TypedLink[], LibraryModule[], StepContext> = {
  name: 'libraries',
  version: 2,
  retention: { total: 8, alike: 1 },
  schema() {
    const [text, pair] = [v.string(), v.strictTuple([v.string(), v.string()])];
    return v.array(
      v.object({ at: pair, owner: v.optional(pair), exports: text, through: v.array(text) }),
    );
  },
  place: wholeProgram,
  // Their order counts: Angular imports from wherever the first class found the NgModule.
  key: (links, { hash }) => ({
    links: hash(JSON.stringify(links.map(([{ to, owner }, types]) => [to, owner, types]))),
  }),
  async compute([typed], { backend, sliceOf }) {
    const links = typed.map(([link]) => link);
    return untracked([await (await backend()).readLibraries({ ...sliceOf([]), links })]);
  },
};
