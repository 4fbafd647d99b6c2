import type { Stage } from './store/records';

// A build for the Angular CLI differs from one like `ngc`'s. The CLI bundles styles and workers
// itself, hears of every stage's diagnostics, and takes the modules' code whatever errors they have.

/** How the CLI is set up, besides the compiler options. Paths are relative to the root. */
export interface CliSetting {
  /** That of `@angular/build`. */
  readonly version: string;
  readonly fileReplacements: Readonly<Record<string, string>>;
  /** Where there is a server, it knows a lazy route by the path from this folder. */
  readonly routesFrom: string | undefined;
}

/** The CLI, for the length of one build. Paths are absolute. */
export interface CliTask {
  readonly setting: CliSetting;
  /** The files that changed since the last build, if a running page is to take the changes in. */
  readonly hotEdits?: HotEdits;
  /** The build is run only to have the compiler ready for the first edit. */
  readonly isRehearsal?: boolean;
  /** Comes before any check. It may throw to stop the build. */
  review?(program: { paths: readonly string[]; hasUndeclaredComponent: boolean }): void;
  /** Gives the CSS of each. */
  bundleStyles(styles: readonly StyleRequest[]): Promise<string[]>;
  /** Gives the name of each bundle. */
  bundleWorkers(workers: readonly WorkerRequest[]): Promise<string[]>;
  /** Takes what a `BuildResult` has no place for. */
  receive(findings: CliFindings): void;
}

/** Per file, its text in the last build if it was one of the program's. */
export type HotEdits = ReadonlyMap<string, string | undefined>;

/** A style of a component. */
export interface StyleRequest {
  /** The component's module, or the template that has the style in it. */
  readonly containingFile: string;
  readonly className: string;
  readonly sheet?: string;
  /** For an inline style: its text, and its place among those of the class. */
  readonly text?: string;
  readonly order?: number;
}

export interface WorkerRequest {
  readonly containingFile: string;
  /** As the module has it. */
  readonly url: string;
}

export interface CliFindings {
  readonly messages: readonly CliMessage[];
  /** Each file of the program, with its templates and style sheets. */
  readonly resources: ReadonlyMap<string, readonly string[]>;
  /** Files that are not there, and could mend an error if they were. */
  readonly missing: readonly string[];
  /** By the id of a component, the module that replaces it in a running page. */
  readonly hotUpdates: ReadonlyMap<string, string> | undefined;
}

export interface CliMessage {
  readonly severity: 'error' | 'warning';
  readonly stage: 'syntax' | Stage;
  readonly content: EsbuildMessage;
}

/** The form in which the CLI takes a diagnostic. */
export interface EsbuildMessage {
  text: string;
  location?: { file: string } | null;
  notes?: EsbuildMessage[];
}

/** Tells the inline styles of a module apart. One in a template file is CSS, whatever the others are. */
export const inlineStyleKey = (text: string, template?: string): string =>
  template === undefined ? text : `${template}\0${text}`;
