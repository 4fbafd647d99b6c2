import type { EsbuildMessage, Hash, LoadedSass } from 'angular-build-cache/internal';
import type ts from 'typescript';

/** What the compiler gets from the place it runs in. */
export interface Toolchain {
  readonly hash: Hash;
  /** The folder of `lib.d.ts`. Default: that of the TypeScript package. */
  readonly libraryDirectory?: string;
  /** Called for the first Sass file only. Gives `undefined` if the optional peer is missing. */
  loadSass(): LoadedSass | undefined;
  /** Needed in a build for the Angular CLI. */
  readonly cli?: CliTools;
  /** Stands in for `new Function`, where the bytecode can be kept. */
  readonly compileFunction?: CompileFunction;
}

export type CompileFunction = (
  parameters: readonly string[],
  body: string,
  filename: string,
) => (...given: unknown[]) => unknown;

/** The Angular CLI's own code for what it does to a compilation. */
export interface CliTools {
  /** Those that it runs after Angular's. */
  transformers(given: {
    checker: () => ts.TypeChecker;
    bundleWorker: (url: string, containingFile: string) => string;
    /** Given where lazy routes are to be named for a server. */
    routes?: { options: ts.CompilerOptions; host: ts.CompilerHost };
  }): ts.TransformerFactory<ts.SourceFile>[];
  /** Whether TypeScript writes JavaScript. If not, the module is printed for esbuild to strip. */
  transpiles(options: ts.CompilerOptions): boolean;
  print(
    file: ts.SourceFile,
    printer: ts.Printer,
    host: ts.CompilerHost,
    options: ts.CompilerOptions,
  ): string;
  messageFor(diagnostic: ts.Diagnostic): EsbuildMessage;
  /** The components that hot replacement can update for these edits. */
  hotCandidates(
    edited: Set<string>,
    compiler: object,
    before: Map<string, ts.SourceFile>,
  ): Iterable<ts.Node>;
}
