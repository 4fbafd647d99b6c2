import type { StyleOptions } from 'angular-build-cache';
import type { CliMode } from '../cli/own-compilation';

export interface Step {
  write?: Record<string, string>;
  remove?: string[];
  /** What the clean build is given in place of these files, as `ngc` compiles no Sass. */
  forNgc?: Record<string, string>;
  /** These five stay in force for the later steps. */
  options?: object;
  angularOptions?: object;
  styles?: StyleOptions;
  files?: string[];
  /** Symbolic links on disk, each to a folder of the story: `{ 'node_modules/ui': 'libs/ui' }`. */
  links?: Record<string, string>;
  /** Exactly the modules that are compiled. */
  compiles?: string[];
  /** A part of the reason why a module is compiled. */
  because?: Record<string, string>;
  /** Exactly the modules that are checked. */
  checks?: string[];
  /** A part of the reason why a module is checked. */
  checkedBecause?: Record<string, string>;
  /** A code among the diagnostics, or 'anything'. Without it, the build must succeed. */
  reports?: string;
  /** A part of each of these outputs, which shows that the step has the effect that it is meant to. */
  emits?: Record<string, string>;
  /** Goes into each bundle of a style or worker, as an edit to a file that only the CLI reads would. */
  stamp?: string;
  /** The program is one that is built whole. */
  uncached?: boolean;
}

/** Edits, each followed by a build that must equal a clean one. */
export interface Story {
  name: string;
  steps: Step[];
  /** It is held against the Angular CLI's compilation, set up like this, and not against `ngc`. */
  cli?: CliMode;
  /** TypeScript 6 has another default or another code for what it is about. */
  beforeTypeScript6?: boolean;
  /** Puts a fault into the compiler for the length of the story, and returns what takes it out. */
  sabotage?(): () => void;
}
