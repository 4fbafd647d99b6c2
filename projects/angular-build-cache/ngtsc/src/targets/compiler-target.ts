import type {
  ComponentStyle,
  Files,
  ModuleAssets,
  OutputFile,
  Recorder,
} from 'angular-build-cache/internal';
import type ts from 'typescript';
import type { Compilation } from '../internals/angular-shapes';
import type { OnDemandAnalysis } from '../internals/on-demand-analysis';

/** All that differs, inside the compiler, between the tools whose builds are equalled. */
export interface CompilerTarget {
  readonly basePath: string;
  /** Compiler options besides those of the project. */
  readonly options?: ts.CompilerOptions;
  /** Modules that take the place of others, by absolute paths. */
  readonly replacements: ReadonlyMap<string, string>;
  readonly jsDocParsingMode?: ts.JSDocParsingMode;
  /** Options under which its outputs depend on more than records track, besides the usual ones. */
  readonly untrackedOptions: readonly string[];
  /** It reports a global type that is missing, which no file's record has. */
  readonly reportsGlobalErrors: boolean;
  /** Its outputs may list the inputs and outputs of what a template uses, as partial ones do. */
  readonly listsDirectiveApis: boolean;
  /** Its declaration files are shipped, so their unions must be in the order of a clean build. */
  readonly checksInOrder?: boolean;
  /** Takes the place of Angular's own search for a template or a sheet. */
  findResource?(module: string, url: string, files: Recorder): string | null;
  /** Its own form of a diagnostic, as text. */
  describe?(diagnostic: ts.Diagnostic): string;
  /** Comes before any analysis. Gives, for an analysed file, the styles that it would bundle. */
  hookAnalysis?(
    compilation: Compilation,
    analysis: OnDemandAnalysis,
  ): (file: ts.SourceFile) => Promise<ComponentStyle[]>;
  /** The components that hot replacement can update for these edits. */
  hotCandidates?(
    edited: Set<string>,
    compiler: object,
    before: Map<string, ts.SourceFile>,
  ): Iterable<ts.Node>;
  createEmitter(source: EmitSource): Emitter;
}

export interface EmitSource {
  readonly root: string;
  readonly files: Files;
  readonly program: ts.Program;
  readonly options: ts.CompilerOptions;
  readonly host: ts.CompilerHost;
}

export interface Emitter {
  /** TypeScript writes the JavaScript. If not, a module is printed with its types. */
  readonly transpiles: boolean;
  /** For a file that is no declaration file. */
  emits(file: ts.SourceFile, isExternal: boolean): boolean;
  /** What its own transformers make of a module, apart from Angular. They read through `files`. */
  inputsOf(file: ts.SourceFile, files: Recorder): { texts: string[]; workers: string[] };
  emit(file: ts.SourceFile, angular: ts.CustomTransformers, assets: ModuleAssets): OutputFile[];
}
