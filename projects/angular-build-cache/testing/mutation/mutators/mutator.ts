import type ts from 'typescript';
import type { Dice } from '../dice';
import type { TextEdit } from '../text-edits';
import type { Vocabulary } from '../vocabulary';

/** The file to mutate. */
export interface Target {
  text: string;
  file: ts.SourceFile;
  dice: Dice;
  /** A name of that sort that the program uses, or else a new one. */
  borrowName(sort: keyof Vocabulary): string;
  /** A name of that sort from another module, and the specifier that imports it. */
  borrowImport(sort: keyof Vocabulary): { name: string; from: string } | undefined;
}

/** A place where a mutation can be made. */
export interface Site {
  /** The declaration that it changes, by which those that other files use are preferred. */
  name: string | undefined;
  /** Empty if nothing can be done there after all. */
  edits(): TextEdit[];
}

export type Mutator = (target: Target) => Site[];
