import type { Sources } from '../reference/clean-build';

/** A program, or a part of one. Its paths start from the tsconfig's folder. */
export interface Program {
  rootFiles: readonly string[];
  /** Its own modules, templates and Sass sheets. */
  sources: Sources;
  /** What each of those imports or names as a resource. */
  imports: ReadonlyMap<string, readonly string[]>;
}
