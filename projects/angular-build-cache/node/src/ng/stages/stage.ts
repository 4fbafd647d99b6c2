import type { Computed, Files, Key, Kind, ReadGuard } from 'angular-build-cache/internal';

// A stage is a piece of the CLI's own work, such as Sass. The work is done in the CLI's thread, and
// its records are kept in the compiler's. So it has two halves: a function that stands in front of
// the CLI's, and a kind.

/** What goes between the threads about one piece of work, as plain data. */
export interface StageInput {
  /** The file that it is about. */
  readonly path: string;
  /** When it began to read files. Absent if its record depends on none. */
  readonly since?: number;
  /** Folders that it may read, besides the workspace. */
  readonly folders?: readonly string[];
}

/** The records of the stages, as the CLI's thread sees them. */
export interface StageCache {
  /** `stateOf` gives the states of dependencies that only the CLI can tell. */
  find<Output>(
    stage: string,
    input: StageInput,
    stateOf?: (name: string) => Promise<string | null>,
  ): Promise<Output | undefined>;
  store(stage: string, input: StageInput, output: unknown): void;
}

export interface StageContext {
  /** The workspace. */
  readonly root: string;
  readonly files: Files;
  readonly guard: ReadGuard;
  /** Calls the `stateOf` that was given to `find`. */
  askCli(name: string): Promise<string | null>;
}

/** `Output` is what the work gave, with the paths of this machine; `Value` is what is stored. */
export interface Stage<Input extends StageInput, Output, Value> extends Kind<
  Input,
  Value,
  StageContext
> {
  /** The options that many inputs share. The tools' versions and the CLI's variables join them. */
  namespace(input: Input, root: string): Key;
  record(output: Output, input: Input, context: StageContext): Computed<Value>;
  replay(value: Value, context: StageContext): Output;
}
