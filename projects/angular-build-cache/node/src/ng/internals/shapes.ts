import type { EsbuildMessage } from 'angular-build-cache/internal';

// The private interfaces of `@angular/build` that are used, under their names there.

export type CompilerOptions = Record<string, unknown>;

/** Until 22.1 a function over the options; from then on plain data, for the CLI to apply. */
export type OptionChanges = ((options: CompilerOptions) => CompilerOptions) | object | undefined;

export interface HostOptions {
  readonly fileReplacements?: Record<string, string>;
  readonly modifiedFiles?: ReadonlySet<string>;
  transformStylesheet(
    data: string,
    containingFile: string,
    stylesheetFile?: string,
    order?: number,
    className?: string,
  ): Promise<string | null>;
  processWebWorker(workerFile: string, containingFile: string): string;
}

export interface Initialization {
  readonly compilerOptions: CompilerOptions;
  readonly referencedFiles: readonly string[];
  readonly templateUpdates?: ReadonlyMap<string, string>;
  readonly componentResourcesDependencies?: ReadonlyMap<string, readonly string[]>;
  readonly warnings?: readonly object[];
}

export interface EmittedFile {
  readonly filename: string;
  readonly contents: string;
}

export interface Diagnosis {
  readonly errors?: readonly EsbuildMessage[];
  readonly warnings?: readonly EsbuildMessage[];
}

export const DiagnosticModes = { Syntactic: 2, Semantic: 4, All: 7 } as const;

export interface AngularCompilation {
  initialize(
    tsconfig: string,
    host: HostOptions,
    changes: OptionChanges,
    buildType?: string,
  ): Promise<Initialization>;
  emitAffectedFiles(): Iterable<EmittedFile> | Promise<Iterable<EmittedFile>>;
  diagnoseFiles(modes?: number): Promise<Diagnosis>;
  update?(files: ReadonlySet<string>): Promise<void>;
  close?(): Promise<void>;
}

/** What the CLI asked for, and how to get its own. */
export interface CompilationRequest {
  readonly isAheadOfTime: boolean;
  readonly hasServer: boolean;
  createOwn(): Promise<AngularCompilation>;
}

/** A tsconfig as the CLI reads it, as plain data with absolute paths. */
export interface Configuration {
  readonly options: CompilerOptions;
  readonly rootNames: readonly string[];
  /** For where `rootNames` leave a component without its NgModule. */
  readonly fallbackRootNames?: readonly string[];
  readonly tsConfigFiles?: readonly string[];
  readonly warnings?: readonly object[];
}

/** A run of the linker and the optimizer over a file. */
export interface Transformation {
  readonly path: string;
  /** Absent if the file is to be read. */
  readonly text: string | undefined;
  readonly options: {
    readonly sourcemap?: boolean;
    readonly thirdPartySourcemaps?: boolean;
    readonly advancedOptimizations?: boolean;
    readonly jit?: boolean;
  };
  readonly skipLinker: boolean;
  readonly instrumentsForCoverage: boolean;
  hasSideEffects(): Promise<boolean | undefined>;
  /** Passes over the CLI's own cache, whose key leaves out some of what matters. */
  compute(): Promise<Uint8Array>;
}

export interface SassImporter {
  findFileUrl(
    url: string,
    context: { fromImport: boolean; containingUrl: URL | null },
  ): Promise<URL | null>;
}

export interface SassOptions {
  readonly url: URL;
  readonly loadPaths?: readonly string[];
  readonly importers: readonly SassImporter[];
  readonly logger: { warn(text: string, details: SassWarning): void };
}

export interface SassJob {
  readonly source: string;
  readonly options: SassOptions;
  /** Sass goes by nothing that it read before this time. */
  readonly since: number;
}

export interface SassWarning {
  readonly deprecation: boolean;
  readonly stack?: string;
  readonly span?: { url?: URL; context?: string; start: { line: number; column: number } };
}

export interface SassResult {
  readonly css: string;
  readonly sourceMap?: { sources: string[] };
  readonly loadedUrls: readonly URL[];
}

export type CompileSass = (source: string, options: SassOptions) => Promise<SassResult>;

export interface TranslationFile {
  readonly diagnostics: { readonly messages: readonly unknown[] };
}

export type TranslationLoader = (path: string) => TranslationFile;

/** The options of the application builder, once it has filled in the defaults. */
export interface ApplicationOptions {
  readonly [name: string]: unknown;
  readonly workspaceRoot: string;
  readonly tsconfig: string;
  readonly jit?: boolean;
  readonly watch?: boolean;
  readonly jsonLogs?: boolean;
  readonly quiet?: boolean;
  readonly plugins?: readonly unknown[];
  readonly fileReplacements?: Readonly<Record<string, string>>;
  readonly sourcemapOptions: { readonly vendor?: boolean };
  readonly stylePreprocessorOptions?: { readonly includePaths?: readonly string[] };
  readonly tailwindConfiguration?: { readonly file: string; readonly package: string };
  readonly postcssConfiguration?: {
    readonly config: { readonly plugins: readonly [name: string, options?: unknown][] };
    readonly configPath: string;
  };
  readonly i18nOptions: {
    readonly sourceLocale: string;
    readonly inlineLocales: ReadonlySet<string>;
    readonly locales: Readonly<Record<string, { readonly files: readonly { path: string }[] }>>;
  };
}

export interface Logger {
  info(message: string): void;
  warn(message: string): void;
}

export interface BuilderContext {
  readonly builder?: { readonly builderName: string };
  readonly target?: { project: string; target: string; configuration?: string };
  readonly logger: Logger;
}

/** One build of an application, up to where its files are ready to be written, or of a library. */
export interface BuildJob {
  readonly options: ApplicationOptions;
  readonly context: BuilderContext;
  readonly isRebuild: boolean;
  readonly isLibrary?: boolean;
  run(context: BuilderContext): Promise<Execution>;
}

export interface Execution {
  readonly errors: readonly unknown[];
  readonly logs: string[];
  addError(text: string): void;
}

/** A file of the output, as esbuild gives it. The CLI adds the `type`. */
export interface BuiltFile {
  readonly path: string;
  readonly contents: Uint8Array;
  readonly hash: string;
  readonly type?: number;
}

/** Whatever has files of the output: the result of esbuild, or of a later step. */
export interface WithFiles {
  readonly outputFiles?: readonly BuiltFile[];
  readonly errors?: readonly unknown[];
}

/** What PostCSS made of one sheet. */
export interface PostcssRun {
  readonly path: string;
  /** What it was given. */
  readonly css: string;
  readonly messages: readonly {
    type: string;
    plugin?: string;
    file?: string;
    dir?: string;
    glob?: string;
  }[];
  /** A plugin wrote to the console, past the CLI. */
  readonly hasPrinted: boolean;
}

/** The translating of a bundle into some locales. */
export interface Inlining {
  readonly options: { readonly [name: string]: unknown; readonly persistentCachePath?: string };
  readonly files: readonly BuiltFile[];
  readonly locales: readonly { readonly locale: string; readonly translation: unknown }[];
}

export interface Inlined extends WithFiles {
  readonly warnings: readonly string[];
}

/** The making of the index page for one locale. */
export interface IndexPageJob {
  readonly options: {
    readonly indexPath: string;
    readonly postTransform?: unknown;
    readonly generateDedicatedSSRContent?: boolean;
  };
  readonly request: { readonly lang?: string };
  /** Gives a file of the output. */
  readAsset(path: string): Promise<string>;
}

export interface IndexPage {
  readonly csrContent: string;
  readonly warnings: readonly string[];
  readonly errors: readonly string[];
}
