import type { Reason } from '../api';
import type { Backend, EmitSlice } from '../backend/backend';
import type { Project } from '../backend/project';
import type { OutputFile } from '../backend/results';
import type { Hash } from '../codec';
import type { Engine } from '../engine/engine';
import type { ReadGuard } from '../engine/read-guard';
import type { ProjectFiles } from '../files/project-files';
import type { InputLimits } from '../limits';
import type { Versions } from '../versions';

/** What every step of one build works with. */
export interface BuildContext {
  readonly project: Project;
  readonly versions: Versions;
  readonly files: ProjectFiles;
  readonly engine: Engine;
  readonly guard: ReadGuard;
  readonly limits: InputLimits;
  readonly hash: Hash;
  /** Loads the compiler, if this is the build's first miss. */
  backend(): Promise<Backend>;
  /** The engine that all configurations share, if this build can. It loads the compiler. */
  verdicts(): Promise<Engine | undefined>;
  /** Why a module has no record at all: it is new, or the options are. */
  reasonForNoRecord(): Promise<Reason>;
  /** For each module, the output that a store of format 1 has, if that is still right. */
  migrateOutputs(slice: EmitSlice): Promise<(OutputFile[] | undefined)[]>;
  /** Says something about the program, unless an earlier build did. */
  warn(message: string): void;
}
