import type { GenericSchema } from 'valibot';
import type { Dependency, Tracked } from '../files/dependencies';
import type { Retention } from '../store/records';
import type { Change, Key } from './key';

/** The file or folder that a record is about. */
export interface Place {
  /** Its name in every checkout. Records are filed under it. */
  readonly subject: string;
  /** The absolute folder that the record's paths start from. */
  readonly directory: string;
}

/** One kind of record, declared once. The engine does the rest, and the same for every kind. */
export interface Kind<Input, Value, Context> {
  readonly name: string;
  /** Raise it when a key or a value comes out differently than before. That retires its records. */
  readonly version: number;
  readonly retention: Retention;
  /** Made on demand, so that a bundler can drop the kind from an app that never builds. */
  schema(): GenericSchema<unknown, Value>;
  place(input: Input, context: Context): Place;
  key(input: Input, context: Context): Key;
  /** The present state of a dependency that is no file; `undefined` if it has no such type. */
  stateOf?(
    type: string,
    name: string,
    context: Context,
    input: Input,
  ): Promise<string | undefined> | string | undefined;
  /** The paths in a value that the build goes on to read. They must lie in the project. */
  paths?(value: Value, input: Input, context: Context): readonly string[];
  /** Refuses a value that cannot be this input's, whatever a store says. */
  accepts?(value: Value, input: Input, context: Context): boolean;
}

/** A kind that the engine computes by itself. The other kinds are stored by whoever did the work. */
export interface Query<Input, Value, Context> extends Kind<Input, Value, Context> {
  /** Gets all the misses at once, and answers in their order. */
  compute(inputs: Input[], context: Context): Promise<Computed<Value>[]>;
}

export interface Computed<Value> extends Partial<Tracked<Value>> {
  readonly value: Value;
  /** What it was computed from is not known for sure, so it serves this once. */
  readonly isUncacheable?: boolean;
  /** A valid record of its key has another value, and is to be replaced. */
  readonly isCorrection?: boolean;
  /** It is not worth its way to a server and back. */
  readonly isLocal?: boolean;
  /** The work for it was done before, for an earlier format or another configuration. So it is no miss. */
  readonly isTakenOver?: boolean;
}

/** Why there was no record to use. A record is `unusable` if it is damaged, forged or in doubt. */
export type Miss =
  | { readonly cause: 'new' | 'version' | 'unusable' }
  | { readonly cause: 'key'; readonly changes: readonly Change[] }
  | { readonly cause: 'dependency'; readonly dependency: Dependency };

export interface Result<Value> extends Tracked<Value> {
  /** Absent on a hit. It compares keys only when it is called. */
  miss?(): Miss;
}

/** For values that depend on nothing but their keys. */
export const untracked = <Value>(values: Value[]): Computed<Value>[] =>
  values.map((value) => ({ value }));

export function valuesOf<Input, Value>(
  results: ReadonlyMap<Input, Result<Value>>,
): Map<Input, Value> {
  const values = new Map<Input, Value>();
  results.forEach(({ value }, input) => values.set(input, value));
  return values;
}
