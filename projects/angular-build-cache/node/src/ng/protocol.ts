import type { CliMessage, StyleRequest, WorkerRequest } from 'angular-build-cache/internal';
import type { MessagePort } from 'node:worker_threads';
import type { CompilerOptions, EmittedFile, Initialization } from './cli-shapes';

// What the CLI's thread and the compiler's thread say to each other. Paths are absolute.

export interface ThreadData {
  /** The folder of `@angular/build`. */
  readonly directory: string;
  readonly hasServer: boolean;
  readonly port: MessagePort;
  /** Set to 1 once the thread has nothing left to write. */
  readonly closed: Int32Array;
}

export interface CompileJob {
  readonly tsconfig: string;
  /** Absent where the CLI changes the options by a function. */
  readonly overrides: object | undefined;
  readonly fileReplacements: Readonly<Record<string, string>>;
  readonly modifiedFiles: readonly string[];
}

export interface Compiled {
  readonly initialization: Initialization;
  /** Those that differ from the last build's, or all if they are to be verified. */
  readonly files: readonly EmittedFile[];
  readonly messages: readonly CliMessage[];
  readonly isToBeVerified: boolean;
  /** What to tell the user. */
  readonly lines: readonly string[];
}

/** Names a piece of the CLI's own work on a file. */
export interface Work {
  readonly tool: 'sass' | 'transformer';
  /** The options that many files share. Paths in them are `file:` URLs. */
  readonly options: string;
  readonly path: string;
  /** A fingerprint of the input. */
  readonly input: string;
}

/** What a piece of work found on the disk. */
export interface Readings {
  /** When it began. */
  readonly since: number;
  readonly files: readonly string[];
  /** The places where Sass looked for a sheet. */
  readonly searches: readonly string[];
}

/** Keeps the results of such work. A `file:` URL in a result is made to fit each checkout. */
export interface Memos {
  recall(work: Work): Promise<string | undefined>;
  remember(work: Work, result: string, readings?: Readings): void;
}

export interface CompilerSide extends Memos {
  compile(job: CompileJob): Promise<Compiled>;
  warmUp(): void;
  close(): Promise<void>;
}

export interface CliSide {
  changeOptions(options: CompilerOptions): CompilerOptions;
  bundleStyles(styles: readonly StyleRequest[]): Promise<string[]>;
  bundleWorkers(workers: readonly WorkerRequest[]): string[];
  warn(message: string): void;
}
