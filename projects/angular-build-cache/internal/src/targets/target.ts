import type { BuildDiagnostic, Reason } from '../api';
import type { Project, TargetOptions } from '../backend/project';
import type { BuiltModule } from '../emit/emit-program';
import type { Key } from '../engine/key';
import type { BuildContext } from '../program/build-context';
import type { Planner } from './planner';

export interface Outcome {
  readonly diagnostics: BuildDiagnostic[];
  /** The modules whose diagnostics were computed anew. */
  readonly checked: ReadonlyMap<string, Reason>;
  readonly modules: readonly BuiltModule[];
}

/** The tool whose build is to be equalled. It decides which steps run, and what comes of them. */
export interface Target {
  /** They reach the backend as part of the project. */
  readonly options: TargetOptions;
  /** What all its records depend on, besides the compilers and their options. */
  namespaceOf(project: Project): Key;
  build(planner: Planner, context: BuildContext): Promise<Outcome>;
}
