import type { HotEdits } from '../../backend/backend';
import type { EsbuildMessage } from '../../backend/diagnostics';
import type { Stage } from '../../backend/results';
import type { Forecast } from './forecast';

/** The Angular CLI, for the length of one build. Paths are absolute. */
export interface CliHost {
  /** Comes first, as soon as the files of the program are known. */
  foresee(forecast: () => Forecast): void;
  /** Comes before any check. It may throw to stop the build. */
  review(program: { paths: readonly string[]; hasUndeclaredComponent: boolean }): void;
  /** Gives the CSS of each. */
  bundleStyles(styles: readonly StyleRequest[]): Promise<string[]>;
  /** Gives the name of each bundle. */
  bundleWorkers(workers: readonly WorkerRequest[]): Promise<string[]>;
  /** What changed since the last build, if a running page is to take the changes in. */
  hotEditsAmong(resources: CliFindings['resources']): HotEdits | undefined;
  /** Takes what a `BuildResult` has no place for. */
  receive(findings: CliFindings): void;
}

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
