import * as v from 'valibot';
import { type Dependency, isOnFile, type Tracked } from '../files/dependencies';
import { type StoredRecord, withId } from '../store/records';
import { changesBetween, detailsOf, flatten, type Key, matches } from './key';
import type { Computed, Kind, Miss, Place, Query, Result } from './kind';
import type { ReadGuard } from './read-guard';
import { RecordSet, type RecordSetOptions } from './record-set';

export interface EngineOptions extends RecordSetOptions {
  readonly guard: ReadGuard;
  /** Takes no record, and replaces those that it would have taken. */
  readonly recompute?: boolean;
}

interface Lookup<Input> {
  readonly input: Input;
  readonly place: Place;
  readonly key: Key;
  /** What was wrong with the latest record of this key. */
  rejection?: Miss;
}

const UNUSABLE: Miss = { cause: 'unusable' };
/** Records never change, so each has its shape checked once. */
const wellFormed = /* @__PURE__ */ new WeakSet<StoredRecord>();
const schemas = /* @__PURE__ */ new WeakMap<object, v.GenericSchema>();

/** Looks records up, checks them, computes what is missing and stores it. It lasts for one build. */
export class Engine {
  private readonly records: RecordSet;

  constructor(private readonly options: EngineOptions) {
    this.records = new RecordSet(options);
  }

  get isRecomputing(): boolean {
    return !!this.options.recompute;
  }

  /** A result for each input, from a record where one is valid. */
  async run<Input, Value, Context>(
    query: Query<Input, Value, Context>,
    inputs: readonly Input[],
    context: Context,
  ): Promise<Map<Input, Result<Value>>> {
    const results = new Map<Input, Result<Value>>();
    const misses = await this.lookUp(query, inputs, context, results);
    if (misses.length === 0) return results;

    const computed = await query.compute(
      misses.map(({ input }) => input),
      context,
    );
    // Before any is stored: the misses of one folder must not be compared with each other.
    const previous = misses.map((lookup) => this.previousOf(query, lookup));
    for (const [index, lookup] of misses.entries()) {
      const record = await this.add(query, lookup, computed[index], context);
      const miss = (): Miss => lookup.rejection ?? missBetween(previous[index], record);
      const { value, isTakenOver } = computed[index];
      const result = { value, dependencies: record.dependencies };
      results.set(lookup.input, isTakenOver ? result : { ...result, miss });
    }
    return results;
  }

  async runOne<Input, Value, Context>(
    query: Query<Input, Value, Context>,
    input: Input,
    context: Context,
  ): Promise<Result<Value>> {
    return (await this.run(query, [input], context)).get(input)!;
  }

  /** The first half of `run`, for work that is done elsewhere. */
  async find<Input, Value, Context>(
    kind: Kind<Input, Value, Context>,
    input: Input,
    context: Context,
  ): Promise<Tracked<Value> | Miss> {
    const results = new Map<Input, Result<Value>>();
    const [missed] = await this.lookUp(kind, [input], context, results);
    if (!missed) return results.get(input)!;
    const now = { version: kind.version, key: flatten(missed.key) };
    return missed.rejection ?? missBetween(this.previousOf(kind, missed), now);
  }

  /** The second half. It gives the dependencies with all their states. */
  async store<Input, Value, Context>(
    kind: Kind<Input, Value, Context>,
    input: Input,
    context: Context,
    computed: Computed<Value>,
  ): Promise<Dependency[]> {
    const [lookup] = this.lookupsOf(kind, [input], context);
    return (await this.add(kind, lookup, computed, context)).dependencies;
  }

  /** The hits among the inputs. It computes nothing. */
  async hitsAmong<Input, Value, Context>(
    kind: Kind<Input, Value, Context>,
    inputs: readonly Input[],
    context: Context,
  ): Promise<Map<Input, Result<Value>>> {
    const results = new Map<Input, Result<Value>>();
    await this.lookUp(kind, inputs, context, results);
    return results;
  }

  /** Reads all that the first store has of the namespace, ahead of many single lookups. */
  preload(): Promise<void> {
    return this.records.preload();
  }

  /** Has the whole namespace count as used, for work that a hit elsewhere has spared. */
  useAll(): void {
    this.records.useAll();
  }

  /** Reads what any store has of some subjects. */
  async load(subjects: readonly string[]): Promise<void> {
    for (const load of this.records.sources) await load(new Set(subjects));
  }

  /** Those of a subject that was looked up before, valid or not. */
  recordsOf(subject: string): readonly StoredRecord[] {
    return this.records.of(subject);
  }

  /** The value that a subject that was looked up before had last, valid or not. */
  latestOf<Value>(kind: Kind<never, Value, never>, subject: string): Value | undefined {
    const record = this.records
      .of(subject)
      .find((it) => it.kind === kind.name && it.version === kind.version);
    return record && isWellFormed(kind, record) ? (record.value as Value) : undefined;
  }

  /** Whether a subject that was looked up before has a record of that kind, valid or not. */
  hasSeen({ name }: { name: string }, subject: string): boolean {
    return this.records.of(subject).some(({ kind }) => kind === name);
  }

  /** Puts the records into memory, and starts writing them to the stores that lack them. */
  save(): void {
    this.records.save();
  }

  private lookupsOf<Input, Context>(
    kind: Kind<Input, unknown, Context>,
    inputs: readonly Input[],
    context: Context,
  ): Lookup<Input>[] {
    this.records.retentions.set(kind.name, kind.retention);
    return inputs.map((input) => ({
      input,
      place: kind.place(input, context),
      key: kind.key(input, context),
    }));
  }

  /** Adds the hits to `results` and gives the misses. A source is read only for what is still missing. */
  private async lookUp<Input, Value, Context>(
    kind: Kind<Input, Value, Context>,
    inputs: readonly Input[],
    context: Context,
    results: Map<Input, Result<Value>>,
  ): Promise<Lookup<Input>[]> {
    let misses = this.lookupsOf(kind, inputs, context);
    for (const load of [undefined, ...this.records.sources]) {
      if (misses.length === 0) break;
      await load?.(new Set(misses.map(({ place }) => place.subject)));
      for (const lookup of misses) {
        const { input, place } = lookup;
        for (const record of this.candidatesFor(kind, lookup)) {
          let fault = this.options.recompute
            ? UNUSABLE
            : this.faultOf(kind, record, lookup, context);
          // Most records depend on files alone, and an `await` for each would show in a warm build.
          if (!fault && !record.dependencies.every(isOnFile))
            fault = await changedStateIn(kind, record, input, context);
          lookup.rejection ??= fault;
          if (fault) continue;
          this.records.use(place.subject, record);
          results.set(input, record as Result<Value>);
          break;
        }
      }
      misses = misses.filter(({ input }) => !results.has(input));
    }
    return misses;
  }

  private candidatesFor(
    { name, version }: { name: string; version: number },
    { place, key }: Lookup<unknown>,
  ): StoredRecord[] {
    return this.records
      .of(place.subject)
      .filter((it) => it.kind === name && it.version === version && matches(it.key, key));
  }

  private faultOf<Input, Value, Context>(
    kind: Kind<Input, Value, Context>,
    record: StoredRecord,
    { input, place: { directory } }: Lookup<Input>,
    context: Context,
  ): Miss | undefined {
    const { guard, warn } = this.options;
    if (!isWellFormed(kind, record)) {
      warn(`the cache has a damaged record of the kind "${kind.name}", which was ignored.`);
      return UNUSABLE;
    }
    const value = record.value as Value;
    const isSafe =
      (kind
        .paths?.(value, input, context)
        .every((path) => guard.mayReadRecorded(path, directory)) ??
        true) &&
      (kind.accepts?.(value, input, context) ?? true);
    if (!isSafe) return UNUSABLE;
    const dependency = guard.changedFileAmong(record.dependencies, directory);
    return dependency && { cause: 'dependency', dependency };
  }

  /** The record to explain a miss by. If one has the same first part, that part is no cause. */
  private previousOf(
    { name }: { name: string },
    { place, key }: Lookup<unknown>,
  ): StoredRecord | undefined {
    const [[label, first] = []] = Object.entries(flatten(key));
    const all = this.records.of(place.subject).filter(({ kind }) => kind === name);
    return all.find((it) => it.key[label ?? ''] === first) ?? all[0];
  }

  private async add<Input, Value, Context>(
    kind: Kind<Input, Value, Context>,
    lookup: Lookup<Input>,
    { value, dependencies: given = [], isUncacheable, isCorrection, isLocal }: Computed<Value>,
    context: Context,
  ): Promise<StoredRecord> {
    const { hash, recompute } = this.options;
    const { input, place, key } = lookup;
    const dependencies: Dependency[] = [];
    for (const dependency of given) {
      const [type, name, state] = dependency;
      if (state || isOnFile(dependency)) dependencies.push(dependency);
      else dependencies.push([type, name, (await kind.stateOf!(type, name, context, input))!]);
    }
    const doubted = recompute || isCorrection ? this.candidatesFor(kind, lookup) : [];
    const replaces = doubted.filter((it) => !this.faultOf(kind, it, lookup, context));
    const hasDetails = Object.values(key).some((part) => typeof part === 'object');
    const record = withId(
      {
        kind: kind.name,
        version: kind.version,
        key: flatten(key),
        ...(hasDetails && { details: JSON.stringify(detailsOf(key, hash)) }),
        ...(replaces.length > 0 && { replaces: replaces.map(({ id }) => id) }),
        ...(isLocal && { isLocal }),
        dependencies,
        value,
      },
      hash,
    );
    wellFormed.add(record);
    if (!isUncacheable) this.records.add(place.subject, record);
    return record;
  }
}

function isWellFormed(kind: { schema(): v.GenericSchema }, record: StoredRecord): boolean {
  if (wellFormed.has(record)) return true;
  if (!schemas.has(kind)) schemas.set(kind, kind.schema());
  const { dependencies, value } = record;
  const hasDependencies = Array.isArray(dependencies) && dependencies.every(isDependency);
  return hasDependencies && v.is(schemas.get(kind)!, value) && !!wellFormed.add(record);
}

/** Not by a schema, as a build meets tens of thousands. */
const isDependency = (it: unknown): boolean =>
  Array.isArray(it) && it.length === 3 && it.every((part) => typeof part === 'string');

/** In order, so that a kind can put last what is costly to tell. */
async function changedStateIn<Input, Context>(
  kind: Kind<Input, unknown, Context>,
  { dependencies }: StoredRecord,
  input: Input,
  context: Context,
): Promise<Miss | undefined> {
  for (const dependency of dependencies.filter((it): boolean => !isOnFile(it))) {
    const [type, name, state] = dependency;
    try {
      const now = kind.stateOf?.(type, name, context, input);
      if (now === state || (await now) === state) continue;
    } catch {
      // If it still matters, the computation meets the same fault and reports it.
    }
    return { cause: 'dependency', dependency };
  }
  return undefined;
}

function missBetween(
  previous: StoredRecord | undefined,
  now: Pick<StoredRecord, 'version' | 'key' | 'details'>,
): Miss {
  if (!previous) return { cause: 'new' };
  if (previous.version !== now.version) return { cause: 'version' };
  const changes = changesBetween(previous, now);
  return changes.length > 0 ? { cause: 'key', changes } : UNUSABLE;
}
