import type { BuildDiagnostic, BuildEvent } from '../api';
import type { Tracked } from '../files/dependencies';
import type { ProjectFiles } from '../files/project-files';
import type { Observed } from './members';
import type { Project } from './project';
import type {
  Address,
  Analysis,
  Check,
  ClassLink,
  DecoratedClass,
  Inference,
  LibraryModule,
  Matches,
  Outline,
  OutputFile,
  ProgramShape,
  RecordedDiagnostic,
  Reference,
  Resolution,
  Style,
  Usage,
} from './results';

/** The build that a backend is opened for. */
export interface BackendTask {
  readonly project: Project;
  readonly files: ProjectFiles;
  readonly signal: AbortSignal;
  report(event: BuildEvent): void;
  /**
   * Hears of modules whose code is likely to change, as soon as they are asked for. One that is only
   * checked again seldom comes out different.
   */
  onLikelyEdits?(paths: readonly string[]): void;
  /** Hears of each output before the rest of its slice is done. */
  onEmit?(path: string, files: readonly OutputFile[]): void;
}

/**
 * The compiler, for the length of one build. Arguments and results are plain data, so that it can
 * live in a worker; paths in arguments are absolute. Results are in the order of the inputs.
 */
export interface Backend {
  resolve(
    references: readonly (Reference & { directory: string })[],
  ): Promise<Tracked<Resolution>[]>;
  outline(paths: readonly string[]): Promise<Outline[]>;
  /** Confirms that TypeScript sees the program as the planner does, and that slices can equal it. */
  inspect(
    program: ProgramFiles & { references: readonly Outline['references'][] },
  ): Promise<ProgramShape>;
  analyse(slice: Slice): Promise<Tracked<Analysis>[]>;
  infer(slice: Slice): Promise<Observed<Inference[]>[]>;
  /** Reads the NgModules that the links lead to, in this order, and gives all that it met. */
  readLibraries(slice: Slice & { links: readonly ClassLink[] }): Promise<LibraryModule[]>;
  usage(slice: Slice): Promise<Tracked<Usage>[]>;
  /** The options that can change a verdict, as text; `undefined` if there can be no verdicts. */
  checkOptions(): Promise<string | undefined>;
  /** It has none for a module whose verdict may not stand in for its check. */
  matches(slice: Slice): Promise<(Matches | undefined)[]>;
  check(slice: CheckSlice): Promise<Observed<Check>[]>;
  /** TypeScript's diagnostics from a check of every file, in the program's order. */
  checkInOrder(): Promise<RecordedDiagnostic[]>;
  declarations(slice: Slice): Promise<Declarations>;
  compileStyles(sheets: readonly Sheet[]): Promise<Tracked<Style>[]>;
  emit(slice: EmitSlice): Promise<OutputFile[][]>;
  /** By the id of a component, the module that replaces it. None if the page must reload. */
  hotUpdates(slice: EmitSlice & { edits: HotEdits }): Promise<[id: string, code: string][]>;
  /** The hash that format 1 had for each module's codegen inputs; '' where that says too little. */
  format1Hashes(slice: EmitSlice): Promise<string[]>;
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
  /** A declaration file has an error of syntax. */
  readonly hasBrokenTypings: boolean;
}

/** Some modules to work on. The backend loads what else it needs of the program as it goes. */
export interface Slice {
  /** In the program's order. May include {@link STANDARD_LIBRARY}. */
  readonly modules: readonly string[];
  readonly program: ProgramFiles & ProgramShape;
  /** Most files will be checked, so they may as well be checked in the order of `ngc`. */
  readonly isFirstBuild: boolean;
  /** Known once every module is analysed. */
  readonly scopes?: ScopeIndex;
  /** Known with the usage: per file, the indices of the classes whose imports would close a cycle. */
  readonly cycles?: ReadonlyMap<string, readonly number[]>;
}

export interface CheckSlice extends Slice {
  /** The modules of which it checks neither the types nor the templates. */
  readonly vouched?: readonly string[];
  /** The files of the program whose inferred types all have fingerprints. */
  readonly settled?: readonly string[];
}

/** What cannot be found from a module by following its imports, or only at a high price. */
export interface ScopeIndex {
  /** Per file, the files whose NgModules declare one of its classes. */
  readonly declarers: ReadonlyMap<string, readonly string[]>;
  readonly classes: ReadonlyMap<string, readonly DecoratedClass[]>;
  readonly libraries: readonly LibraryModule[];
}

/** What a library shows to its users. */
export interface Declarations {
  /** For each module, a hash of its declaration file, with the unions in their order. */
  readonly hashes: string[];
  /** The values that the first root file exports. */
  readonly exported: Address[];
}

/** A Sass file, or an inline style of the module at `path`. */
export interface Sheet {
  readonly path: string;
  readonly inline?: { readonly text: string; readonly language: 'scss' | 'sass' };
}

export interface EmitSlice extends Slice {
  /** For each of the modules. */
  readonly assets: readonly ModuleAssets[];
}

/** What goes into a module's output, but is made outside the compiler. */
export interface ModuleAssets {
  /** The compiled form of those sheets and inline styles that have one, by path or by text. */
  readonly sheets: ReadonlyMap<string, string>;
  readonly inlineStyles: ReadonlyMap<string, string>;
  /** The bundles of the module's web workers, by their URLs. */
  readonly workers?: ReadonlyMap<string, string>;
}

/** Tells the inline styles of a module apart. One in a template file is CSS, whatever the others are. */
export const inlineStyleKey = (text: string, template?: string): string =>
  template === undefined ? text : `${template}\0${text}`;

/** The files that changed since the last build, each with the text it had if it was a module. */
export type HotEdits = ReadonlyMap<string, string | undefined>;

/** Stands, among the modules of a slice, for all of TypeScript's `lib.*.d.ts` files. */
export const STANDARD_LIBRARY = 'node_modules/typescript/lib';

export interface WholeBuild {
  diagnostics: BuildDiagnostic[];
  /** The project's modules, relative to the root. */
  checked: string[];
  /** Per module, relative to the root: the paths and texts of its outputs. */
  modules: [string, OutputFile[]][];
}

/** Thrown where a slice cannot be shown to equal the whole program; the message says why. */
export class CannotSlice extends Error {
  override readonly name = 'CannotSlice';
}
