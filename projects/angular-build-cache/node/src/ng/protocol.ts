import type {
  BuildResult,
  CliMessage,
  Forecast,
  StyleRequest,
  WorkerRequest,
} from 'angular-build-cache/internal';
import type { MessagePort } from 'node:worker_threads';
import type {
  CompilerOptions,
  Configuration,
  EmittedFile,
  Initialization,
} from './internals/shapes';

// What the CLI's thread and the compiler's thread say to each other. Paths are absolute.

export interface ThreadData {
  /** The folder of `@angular/build`. */
  readonly directory: string;
  /** What was typed after `ng`, if the thread is to begin what that asked for last time. */
  readonly command: readonly string[] | undefined;
  readonly port: MessagePort;
  /** Set to 1 once the thread has nothing left to write. */
  readonly closed: Int32Array;
}

export interface CompileJob {
  readonly tsconfig: string;
  readonly hasServer: boolean;
  /** Absent where the CLI changes the options by a function. */
  readonly overrides: object | undefined;
  readonly fileReplacements: Readonly<Record<string, string>>;
  readonly modifiedFiles: readonly string[];
  /** The builder is Angular's own, which writes no source before it compiles. */
  readonly isUndisturbed?: boolean;
  /** Absent for an application. */
  readonly isLibrary?: boolean;
  /** All its code is to be compared with the CLI's. */
  readonly isOnTrial?: boolean;
  /** The CLI has done the last build by itself, and so has none of the cache's code. */
  readonly followsOwn?: boolean;
}

export interface CompileSummary {
  readonly result: Omit<BuildResult, 'outputs'>;
  readonly milliseconds: number;
}

export interface Compiled extends CompileSummary {
  readonly initialization: Initialization;
  /** Those that differ from the last build's, or all if they are to be verified. */
  readonly files: readonly EmittedFile[];
  readonly messages: readonly CliMessage[];
  readonly isToBeVerified: boolean;
}

export interface Expectation extends Forecast {
  /** The modules are JavaScript, which the CLI optimizes before esbuild gets it. */
  readonly areTranspiled: boolean;
}

export interface CompilerSide {
  compile(job: CompileJob): Promise<Compiled>;
  readConfiguration(tsconfig: string): Promise<Configuration>;
  mend(job: CompileJob): Promise<void>;
  warmUp(): void;
  close(): Promise<void>;
}

export interface CliSide {
  changeOptions(options: CompilerOptions): CompilerOptions;
  bundleStyles(styles: readonly StyleRequest[]): Promise<string[]>;
  bundleWorkers(workers: readonly WorkerRequest[]): Promise<string[]>;
  /** Comes once a build has met a miss. */
  expectBundling(expectation: Expectation): { wantsCode: boolean };
  /** Comes whenever a first build finds modules whose code is likely to change. */
  expectEdits(paths: readonly string[]): void;
  /** Comes for each module that a first build emits, if its code is wanted. */
  expectCode(path: string, text: string): void;
  warn(message: string): void;
}
