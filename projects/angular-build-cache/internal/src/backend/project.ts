import type { StyleOptions } from '../api';

/** What to build, as plain data with absolute paths. */
export interface Project {
  readonly root: string;
  readonly rootFiles: readonly string[];
  readonly compilerOptions: Readonly<Record<string, unknown>>;
  readonly angularCompilerOptions: Readonly<Record<string, unknown>>;
  /** As in `Tsconfig`, relative to the root. */
  readonly configFile: string | undefined;
  readonly workingDirectory: string | undefined;
  /** With absolute `includePaths`. */
  readonly styles: Required<StyleOptions>;
  readonly target: TargetOptions;
}

/** The tool whose build is to be equalled, and how it is set up besides the compiler options. */
export type TargetOptions = { readonly name: 'ngc' } | CliOptions | PackagerOptions;

/** Paths are relative to the root. */
export interface CliOptions {
  readonly name: 'cli';
  /** That of `@angular/build`. */
  readonly version: string;
  readonly fileReplacements: Readonly<Record<string, string>>;
  /** Where there is a server, it knows a lazy route by the path from this folder. */
  readonly routesFrom: string | undefined;
  /** It is the builder of libraries that asks. */
  readonly isLibrary?: boolean;
}

export interface PackagerOptions {
  readonly name: 'ng-packagr';
  readonly version: string;
  /** All that differs between the entry points of a package. Paths are relative to the root. */
  readonly entryPoint: {
    readonly moduleId: string;
    /** The module that Angular would make up, to export all of the entry file. */
    readonly flatModule: string;
    readonly rootDir: string;
    readonly outDir: string;
    readonly declarationDir: string;
  };
}
