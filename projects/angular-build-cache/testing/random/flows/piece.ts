import type { Links } from '../../disk/links';
import type { Sources } from '../../reference/clean-build';

/** A type and an expression that has it. */
export interface Leaf {
  type: string;
  value: string;
}

/** The choices of one piece. An edit of either leaves the text of all that reads the piece alone. */
export interface Knobs {
  leaf: () => Leaf;
  /** The first option must compile. */
  turn: <const T>(...options: T[]) => T;
}

/** Some files, and how other modules get a value from them. Each `#` becomes the piece's own id. */
export interface Piece {
  /** The module `#.ts`. */
  main?: string;
  files?: Sources;
  links?: Links;
  /**
   * An expression. Its names that end in `#` are imported from the module `#`, unless they begin
   * with `GLOBAL`. `Shape#` is the only one that may be a mere type.
   */
  read: string;
}

/** Where a type begins. */
export type Origin = (knobs: Knobs) => Piece;

/** Hands on the type of the expression `input`, by inference. */
export type Carrier = (input: string, knobs: Knobs) => Piece;
