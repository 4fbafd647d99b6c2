import type { BuildDiagnostic, BuildEvent } from './api';
import type { ProjectFiles } from './files/project-files';
import type { Project } from './plan/project';
import type {
  Analysis,
  Check,
  Facts,
  Outline,
  Reference,
  Resolution,
  ProgramShape,
} from './store/records';

/** The build that a backend is opened for. */
export interface BackendTask {
  readonly project: Project;
  readonly files: ProjectFiles;
  readonly signal: AbortSignal;
  report(event: BuildEvent): void;
}

/**
 * The compiler, for the length of one build. Arguments and results are plain data, so that it can
 * live in a worker; paths in arguments are absolute. An answer is in the order of its question.
 */
export interface Backend {
  resolve(references: readonly (Reference & { directory: string })[]): Promise<Resolution[]>;
  outline(paths: readonly string[]): Promise<Outline[]>;
  /** Confirms that TypeScript sees the program as the planner does, and that slices can equal it. */
  inspect(program: ProgramFiles): Promise<ProgramShape>;
  analyse(slice: Slice): Promise<Analysis[]>;
  /** Per target, a fingerprint of the directives and pipes that its templates use. */
  usage(slice: Slice): Promise<string[]>;
  check(slice: Slice): Promise<Check[]>;
  emit(slice: Slice): Promise<Emit[]>;
  /** Does what `ngc` does, through the compiler's public API and with nothing reused. */
  buildWhole(): Promise<WholeBuild>;
  /** Lets go of the programs that this build made. */
  finish(): Promise<void>;
}

export interface ProgramFiles {
  /** Every file but TypeScript's own library, in the program's order. */
  readonly paths: readonly string[];
  /** Those that are reached only through a package, and so are never emitted. */
  readonly external: readonly string[];
}

/** The part of a program that is enough to compile some of its modules as the whole would. */
export interface Slice {
  /** The modules to answer for, in the program's order. May hold {@link STANDARD_LIBRARY}. */
  readonly targets: readonly string[];
  /** Root files from which TypeScript finds the slice's files in the whole program's order. */
  readonly entries: readonly string[];
  /** The files that Angular must analyse; the others only lend their types. */
  readonly analysed: readonly string[];
  /** See {@link ProgramShape}. */
  readonly sourceRoot: string | undefined;
}

/** A target that stands for all of TypeScript's `lib.*.d.ts` files. */
export const STANDARD_LIBRARY = 'node_modules/typescript/lib';

export interface Emit {
  /** Path, relative to the root, and text. */
  files: [string, string][];
  facts: Facts;
  /** The files that declare what the module imports or evaluates, as absolute paths. */
  sources: string[];
}

export interface WholeBuild {
  diagnostics: BuildDiagnostic[];
  /** Per module, relative to the root: the paths and texts of its outputs. */
  modules: [string, [string, string][]][];
}

/** Thrown where a slice cannot be shown to equal the whole program; the message says why. */
export class CannotSlice extends Error {
  override readonly name = 'CannotSlice';
}
