import type { BuildResult } from 'angular-build-cache';
import type { WorkspaceFile } from '../workspace/workspace';

/** A build that came to an end, with or without errors. */
export interface BuildRecord {
  /** Counts from 1. */
  readonly number: number;
  /** As they were built. */
  readonly files: readonly WorkspaceFile[];
  /** The files that differ from those of the build before. */
  readonly changed: readonly string[];
  readonly result: BuildResult;
}

export const countsOf = (result: BuildResult | undefined): string =>
  `${result?.compiled.length ?? 0} compiled, ${result?.reused.length ?? 0} reused, ${result?.checked.length ?? 0} checked`;
