import type {
  Computed,
  Dependency,
  Files,
  Key,
  Kind,
  ReadGuard,
} from 'angular-build-cache/internal';
import type { Snapshot } from '../inputs/snapshot';
import type { Contents } from './contents';

// A stage is a piece of the CLI's own work, such as Sass. It has two halves: a function that stands
// in front of the CLI's, and a kind.

export interface StageContext {
  /** The workspace. */
  readonly root: string;
  readonly files: Files;
  readonly snapshot: Snapshot;
  readonly guard: ReadGuard;
  /** Keeps the bytes of files for a record, and gives them back. */
  readonly contents: Contents;
}

/** Why a piece of work cannot be replayed, in words that follow "because". */
export class Unreplayable extends Error {}

/** `Output` is what the work gave, with the paths of this machine; `Value` is what is stored. */
export interface Stage<Input, Output, Value> extends Kind<Input, Value, StageContext> {
  /** Its name in a report, if that is not the kind's. */
  readonly shownAs?: string;
  /** The options that many inputs share. The tools' versions and the CLI's variables join them. */
  namespace?(input: Input, root: string): Key;
  /** When the work began to read files, if the record goes by `files`. */
  since?(input: Input): number;
  /** It throws `Unreplayable` if it cannot tell all that the work depended on. */
  record(
    output: Output,
    input: Input,
    context: StageContext,
  ): Computed<Value> | Promise<Computed<Value>>;
  /** If it throws, the work is done instead. */
  replay(value: Value, input: Input, context: StageContext): Output;
}

export interface Done<Output> {
  readonly output: Output;
  readonly isHit: boolean;
  /** Those of its record, or why it has none. */
  readonly dependencies: Promise<readonly Dependency[] | Unreplayable>;
}

/** The records of the stages, for one build. */
export interface StageCache {
  /** Replays a record, or else does the work and records that. It rejects only if `work` does. */
  through<Input, Output, Value>(
    stage: Stage<Input, Output, Value>,
    input: Input,
    work: () => Promise<Output>,
  ): Promise<Done<Output>>;
  /** Does work that has no record, and counts it. */
  past<Output>(stage: { name: string }, why: string, work: () => Promise<Output>): Promise<Output>;
}
