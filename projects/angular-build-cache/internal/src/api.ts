/** A file given to `build`: TypeScript, a template, a style sheet or JSON. */
export interface SourceModule {
  /** Relative to the root, with either kind of slash. */
  path: string;
  /** The text, which lies over any file of that path. */
  source: string;
}

/** Options as written in `tsconfig.json`, with paths relative to the root. */
export interface Tsconfig {
  /** TypeScript's options. */
  compilerOptions?: object;
  /** Angular's options. */
  angularCompilerOptions?: object;
  /** The program's root files, in order. Default: the given `.ts` modules outside `node_modules`, sorted. */
  files?: readonly string[];
  /** Set by `readProject`: the name of the tsconfig, from which TypeScript takes some defaults. */
  configFile?: string;
  /** Set by `readProject`: where `ngc` would run. Without `rootDir`, paths in debug data start there. */
  workingDirectory?: string;
  /** What `angular.json` says about styles. `readProject` takes it from there. */
  styles?: StyleOptions;
}

/** How the styles of components are compiled. */
export interface StyleOptions {
  /** Folders in which Sass looks for what a sheet loads, relative to the root. */
  includePaths?: readonly string[];
  /** The language of a component's `styles`. Default: `css`. */
  inlineStyleLanguage?: 'css' | 'scss' | 'sass' | 'less';
  /** `false` leaves Sass out, for a build that only checks: its outputs may lack such styles. */
  compile?: boolean;
}

/** The options of `build`. */
export interface BuildOptions {
  /** Default: the strict options of a new Angular app. */
  tsconfig?: Tsconfig;
  /** Makes the build reject with the signal's reason. The cache stays sound. */
  signal?: AbortSignal;
}

/** An error or a warning of the compiler. */
export interface BuildDiagnostic {
  /** Relative to the root; absent for a problem of the whole program. */
  path?: string;
  /** Counts from 1. */
  line?: number;
  /** Counts from 1. */
  column?: number;
  /** Such as `TS2322` or `NG8002`. */
  code: string;
  /** An error fails the build. */
  severity: 'error' | 'warning';
  /** Plain text, of one or more lines. */
  message: string;
  /** As `ngc` prints it, with source lines and related places, but without colour. */
  formatted: string;
}

/** Why a module was compiled or checked. */
export interface Reason {
  /** `dependency` stands for a change in another file; `uncached` for a program that is built whole. */
  kind: 'new' | 'edited' | 'options' | 'dependency' | 'uncached';
  /** The file that changed, where one can be named. */
  file?: string;
  /** The reason as a sentence for a person. */
  message: string;
}

/** What `build` resolves to, whether or not the program compiles. */
export interface BuildResult {
  /** No diagnostic is an error. */
  ok: boolean;
  /** Text by output path, relative to the root, for the whole program. Empty unless `ok`. */
  outputs: Record<string, string>;
  /** Those of every file, edited or not, as `ngc` reports them. */
  diagnostics: BuildDiagnostic[];
  /** Modules emitted anew. One that was only checked again is not here. Empty unless `ok`. */
  compiled: string[];
  /** Modules whose output came from the cache. Empty unless `ok`. */
  reused: string[];
  /** For each compiled module. */
  reasons: Record<string, Reason>;
  /** The project's modules whose diagnostics were computed anew, in a failed build too. */
  checked: string[];
  /** For each checked module. */
  checkReasons: Record<string, Reason>;
}

/**
 * A step of a build. The builds of one service run in turn, so all between a `start` and its `end`
 * belongs to one build, except that a store's `warning` about a write may come after the `end`.
 */
export type BuildEvent =
  | { type: 'start' }
  | {
      type: 'progress';
      phase: 'load' | 'scan' | 'analyse' | 'check' | 'emit';
      done: number;
      total: number;
    }
  | { type: 'checked'; path: string; reason: Reason }
  | { type: 'compiled'; path: string; reason: Reason }
  | { type: 'reused'; path: string }
  | { type: 'warning'; source: 'store' | 'compiler'; message: string }
  | {
      type: 'end';
      ok: boolean;
      compiled: number;
      checked: number;
      reused: number;
      milliseconds: number;
    };
