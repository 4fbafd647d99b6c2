import type { BuildDiagnostic, BuildEvent } from './api';
import type { HotEdits } from './cli';
import type { ProjectFiles } from './files/project-files';
import type { Project } from './plan/project';
import type {
  Analysis,
  Check,
  ClassLink,
  LibraryModule,
  DecoratedClass,
  Facts,
  Inference,
  Outline,
  ProgramShape,
  RecordedDiagnostic,
  Reference,
  Resolution,
  Style,
  Usage,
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
  inspect(
    program: ProgramFiles & { references: readonly Outline['references'][] },
  ): Promise<ProgramShape>;
  analyse(slice: Slice): Promise<Analysis[]>;
  infer(slice: Slice): Promise<Inference[][]>;
  /** Reads the NgModules that the links lead to, in this order, and gives all that it met. */
  readLibraries(slice: Slice & { links: readonly ClassLink[] }): Promise<LibraryModule[]>;
  usage(slice: Slice): Promise<Usage[]>;
  check(slice: Slice): Promise<Omit<Check, 'basis'>[]>;
  /** TypeScript's diagnostics from a check of every file, in the program's order. */
  checkInOrder(): Promise<RecordedDiagnostic[]>;
  compileStyles(sheets: readonly Sheet[]): Promise<Style[]>;
  emit(slice: Slice & { inputs: readonly EmitInput[] }): Promise<Emit[]>;
  /** For the CLI: by the id of a component, the module that replaces it. None if the page must reload. */
  hotUpdates(
    slice: Slice & { inputs: readonly EmitInput[]; edits: HotEdits },
  ): Promise<[id: string, code: string][]>;
  /** Does what `ngc` does, through the compiler's public API and with nothing reused. */
  buildWhole(): Promise<WholeBuild>;
  /** Lets go of the programs that this build made. */
  finish(): Promise<void>;
}

export interface ProgramFiles {
  /** Every file but TypeScript's own library, in the program's order. */
  readonly paths: readonly string[];
  /** What records call each of those. */
  readonly names: readonly string[];
  /** Those that are reached only through a package, and so are never emitted. */
  readonly external: readonly string[];
  /** Those that declare something global, and so belong to every slice. */
  readonly globals: readonly string[];
  /** Files of a package that is installed twice, each with the twin that takes its place. */
  readonly merged: readonly (readonly [path: string, twin: string])[];
}

/** Some modules to answer for. The backend loads what else it needs of the program as it goes. */
export interface Slice {
  /** In the program's order. May hold {@link STANDARD_LIBRARY}. */
  readonly targets: readonly string[];
  readonly program: ProgramFiles & ProgramShape;
  /** Most files will be checked, so they may as well be checked in the order of `ngc`. */
  readonly isFirstBuild: boolean;
  /** Known once every module is analysed. */
  readonly scopes?: ScopeFacts;
  /** Known with the usage: per file, the indices of the classes whose imports would close a cycle. */
  readonly cycles?: ReadonlyMap<string, readonly number[]>;
}

/** What cannot be found from a module by following its imports, or only at a high price. */
export interface ScopeFacts {
  /** Per file, the files whose NgModules declare one of its classes. */
  readonly declarers: ReadonlyMap<string, readonly string[]>;
  readonly classes: ReadonlyMap<string, readonly DecoratedClass[]>;
  readonly libraries: readonly LibraryModule[];
}

/** A Sass file, or an inline style of the module at `path`. */
export interface Sheet {
  readonly path: string;
  readonly inline?: { readonly text: string; readonly language: 'scss' | 'sass' };
}

export interface EmitInput {
  /** The compiled form of those sheets and inline styles that have one, by path or by text. */
  readonly sheets: ReadonlyMap<string, string>;
  readonly inlineStyles: ReadonlyMap<string, string>;
  /** For the CLI: the bundles of the module's web workers, by their URLs. */
  readonly workers?: ReadonlyMap<string, string>;
  /** Fingerprints of facts for which a store of format 1 has the output. */
  readonly formerFacts: readonly string[];
}

/** A target that stands for all of TypeScript's `lib.*.d.ts` files. */
export const STANDARD_LIBRARY = 'node_modules/typescript/lib';

export interface Emit {
  /** Path, relative to the root, and text; or the index of the former facts that still hold. */
  files: [string, string][] | number;
  facts: Facts;
  /** The files that declare what the module imports or evaluates, as absolute paths. */
  sources: string[];
}

export interface WholeBuild {
  diagnostics: BuildDiagnostic[];
  /** The project's modules, relative to the root. */
  checked: string[];
  /** Per module, relative to the root: the paths and texts of its outputs. */
  modules: [string, [string, string][]][];
}

/** Thrown where a slice cannot be shown to equal the whole program; the message says why. */
export class CannotSlice extends Error {
  override readonly name = 'CannotSlice';
}
