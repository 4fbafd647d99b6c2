import type { BuildResult, CliMessage, StyleRequest, WorkerRequest } from 'angular-build-cache/internal';
import type { MessagePort } from 'node:worker_threads';
import type { CompilerOptions, EmittedFile, Initialization } from './internals/shapes';

// What the CLI's thread and the compiler's thread say to each other. Paths are absolute.

export interface ThreadData {
  /** The folder of `@angular/build`. */
  readonly directory: string;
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

export interface CompilerSide {
  compile(job: CompileJob): Promise<Compiled>;
  mend(job: CompileJob): Promise<void>;
  warmUp(): void;
  close(): Promise<void>;
}

export interface CliSide {
  changeOptions(options: CompilerOptions): CompilerOptions;
  bundleStyles(styles: readonly StyleRequest[]): Promise<string[]>;
  bundleWorkers(workers: readonly WorkerRequest[]): Promise<string[]>;
  /** Comes with a build's first miss. */
  expectBundling(): void;
  warn(message: string): void;
}
