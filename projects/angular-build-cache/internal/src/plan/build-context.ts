import type { Backend } from '../backend';
import type { CliTask } from '../cli';
import type { Hash } from '../codec';
import type { ProjectFiles } from '../files/project-files';
import type { FormerOutput } from '../store/format-1';
import type { RecordBook } from '../store/record-book';
import type { InputLimits, Project } from './project';
import type { RecordGuard } from './record-guard';

/** What every step of one build works with. */
export interface BuildContext {
  readonly project: Project;
  readonly files: ProjectFiles;
  readonly book: RecordBook;
  readonly guard: RecordGuard;
  readonly limits: InputLimits;
  readonly hash: Hash;
  readonly cli: CliTask | undefined;
  /** Loads the compiler, if this is the build's first miss. */
  backend(): Promise<Backend>;
  /** Whether an earlier build had other options. Only a reason depends on it. */
  optionsChanged(): Promise<boolean>;
  /** What the stores have for these subjects in format 1. */
  formerOutputs(subjects: readonly string[]): Promise<Map<string, FormerOutput[]>>;
  /** Says something about the program, unless an earlier build did. */
  warn(message: string): void;
}
