import {
  ancestorsOf,
  DEFAULT_LIMITS,
  type Dependency,
  Engine,
  type Key,
  type Kind,
  messageOf,
  ReadGuard,
} from 'angular-build-cache/internal';
import { hashOf } from '../../codec';
import { NodeDisk } from '../../files/node-disk';
import type { BlobStores } from '../../store/blobs';
import { Snapshot } from '../inputs/snapshot';
import { isUnseen, stateOfUnseen } from '../inputs/unseen-reads';
import { Contents } from './contents';
import { BLOBS, RecordBlobs } from './record-blobs';
import { type Done, type Stage, type StageCache, type StageContext, Unreplayable } from './stage';
import { reasonFor } from './stage-reasons';
import { Tally } from './tally';

const UNUSABLE = { cause: 'unusable' } as const;

export interface StageRecordsOptions extends BlobStores {
  readonly root: string;
  /** Folders that the stages may read, besides the workspace. */
  readonly folders: readonly string[];
  /** What every stage depends on. */
  readonly toolchain: Key;
  /** Does the work even on a hit, and compares. */
  readonly verify: boolean;
}

interface Context extends StageContext {
  readonly engine: Engine;
  readonly blobs: RecordBlobs;
  readonly subject: string;
}

/** Keeps the records of the CLI's stages for one build. */
export class StageRecords implements StageCache {
  readonly tally = new Tally();
  /** What verifying found. */
  readonly differences: string[] = [];
  readonly shared: Omit<StageContext, 'contents'>;
  /** Some work of this build has a new record. */
  hasRecorded = false;
  private readonly files = new NodeDisk();
  private readonly toolchain: string;
  private refreshedAt = Date.now();
  private readonly engines = new Map<string, Engine>();
  private readonly recording = new Set<Promise<unknown>>();
  private readonly writing: Promise<void>[] = [];
  /** Of the subjects that have a new record, which may push out one with blobs. */
  private readonly renewed = new Set<RecordBlobs>();

  constructor(private readonly options: StageRecordsOptions) {
    const { root, folders } = options;
    this.toolchain = JSON.stringify(options.toolchain);
    const snapshot = new Snapshot(root);
    const isMonorepo = (folder: string): boolean =>
      snapshot.has(folder, 'pnpm-workspace.yaml') || !!snapshot.manifestOf(folder)?.['workspaces'];
    const guard = new ReadGuard(root, this.files, {
      origins: folders,
      folders: ancestorsOf(root).filter(isMonorepo),
    });
    this.shared = { root, guard, snapshot, files: this.files };
  }

  async through<Input, Output, Value>(
    stage: Stage<Input, Output, Value>,
    input: Input,
    work: () => Promise<Output>,
    /** The lookup begins at once, but the stage's time and its work only after this. */
    ready?: Promise<void>,
  ): Promise<Done<Output>> {
    const { tally } = this;
    const name = stage.shownAs ?? stage.name;
    const context = this.contextFor(stage, input);
    const finding = context.engine.find(kindOf(stage), input, context).catch(() => UNUSABLE);
    if (ready) await ready;
    const start = performance.now();
    const found = await tally.timing(name, () => finding);
    const isToBeVerified = 'value' in found && this.options.verify;
    const output =
      'value' in found && !isToBeVerified && tryReplay(stage, found.value, input, context);
    if (output && 'value' in found) {
      tally.of(name).hits++;
      return {
        output: output.value,
        isHit: true,
        dependencies: Promise.resolve(found.dependencies),
      };
    }

    tally.of(name).misses++;
    const done = await tally.timing(name, work);
    const milliseconds = performance.now() - start;
    const miss = 'cause' in found ? found : UNUSABLE;
    const dependencies = this.record(
      stage,
      input,
      done,
      context,
      milliseconds,
      'value' in found ? found : undefined,
    )
      .catch((error: unknown) => new Unreplayable(messageOf(error)))
      .then((result) => {
        const reason = isToBeVerified ? 'it was verified' : reasonFor(miss);
        tally.explain(name, context.subject, result instanceof Error ? result.message : reason);
        return result;
      });
    this.recording.add(dependencies);
    return { output: done, isHit: false, dependencies };
  }

  /** The value of a valid record, for a guess. It counts as no hit. */
  async peek<Input, Value>(
    stage: Stage<Input, unknown, Value>,
    input: Input,
  ): Promise<Value | undefined> {
    const context = this.contextFor(stage, input);
    const found = await context.engine.find(kindOf(stage), input, context);
    return 'value' in found ? found.value : undefined;
  }

  past<Output>(
    { name }: { name: string },
    why: string,
    work: () => Promise<Output>,
  ): Promise<Output> {
    this.tally.of(name).misses++;
    this.tally.explain(name, '', why);
    return this.tally.timing(name, work);
  }

  /** Reads a stage's records ahead of the lookups, while this thread has nothing else to do. */
  preload(stage: { name: string }, namespace: Key = {}): void {
    void this.engineFor(stage, namespace).engine.preload();
  }

  /** Has all records of a stage count as used, where a hit of another stage has spared its lookups. */
  useAll(stage: { name: string }, namespace: Key): void {
    this.engineFor(stage, namespace).engine.useAll();
  }

  /** Resolves when all work so far has its record. */
  async settle(): Promise<void> {
    for (const pending of this.recording) {
      await pending;
      this.recording.delete(pending);
    }
  }

  /** Resolves when the records are in the stores too. */
  async save(): Promise<void> {
    await this.settle();
    // Before the records that name them.
    await Promise.all(this.writing.splice(0));
    const sweepers = [...this.renewed].map((it) => it.sweeper());
    this.renewed.clear();
    for (const engine of this.engines.values()) engine.save();
    await Promise.all(this.options.stores.map((store) => store.flush()));
    for (const sweep of sweepers) await sweep();
  }

  private async record<Input, Output, Value>(
    stage: Stage<Input, Output, Value>,
    input: Input,
    output: Output,
    lookup: Context,
    milliseconds: number,
    doubted: { value: Value } | undefined,
  ): Promise<Dependency[]> {
    this.refreshFor(stage.since?.(input) ?? 0);
    const context = { ...lookup, contents: new Contents() };
    const { value, dependencies = [] } = await stage.record(output, input, context);
    const isCorrection = !!doubted && JSON.stringify(doubted.value) !== JSON.stringify(value);
    if (isCorrection && this.options.verify)
      this.differences.push(`the ${stage.name} record of ${context.subject} differs`);

    const plain = { value, dependencies, isCorrection };
    const { blobs } = context.contents;
    const [computed, writing] =
      blobs.size > 0 ? context.blobs.add(plain, blobs, milliseconds) : [plain];
    if (writing) this.writing.push(writing);
    this.renewed.add(context.blobs);
    this.hasRecorded = true;
    return context.engine.store(kindOf(stage), input, context, computed);
  }

  /** A view of the files that is older than the work may show other bytes than the work read. */
  private refreshFor(since: number): void {
    if (this.refreshedAt > since) return;
    this.refreshedAt = Date.now();
    this.files.refresh(DEFAULT_LIMITS.maxModuleBytes);
  }

  private contextFor<Input>(stage: Stage<Input, unknown, unknown>, input: Input): Context {
    const { engine, key } = this.engineFor(stage, stage.namespace?.(input, this.options.root));
    const context = { ...this.shared, contents: new Contents() };
    const { subject } = stage.place(input, context);
    return {
      ...context,
      engine,
      subject,
      blobs: new RecordBlobs(engine, `${this.toolchain} ${key}`, subject, this.options),
    };
  }

  private engineFor({ name }: { name: string }, own: Key = {}): { engine: Engine; key: string } {
    const { toolchain, stores, warn } = this.options;
    const key = [name, ...Object.values(own)].join();
    const namespace = { stage: name, ...toolchain, ...own };
    const { guard } = this.shared;
    const engine =
      this.engines.get(key) ?? new Engine({ namespace, stores, guard, hash: hashOf, warn });
    this.engines.set(key, engine);
    return { engine, key };
  }
}

const kinds = new WeakMap<object, unknown>();

/** The stage with the types of dependency that all stages share. */
function kindOf<Input, Value>(stage: Stage<Input, unknown, Value>): Kind<Input, Value, Context> {
  const stateOf: Kind<Input, Value, Context>['stateOf'] = (type, name, context, input) => {
    if (type === BLOBS) return fetchBlobs(name, context);
    if (isUnseen(type)) return stateOfUnseen(type, name, context);
    return stage.stateOf?.(type, name, context, input);
  };
  if (!kinds.has(stage)) kinds.set(stage, { ...stage, stateOf });
  return kinds.get(stage) as Kind<Input, Value, Context>;
}

async function fetchBlobs(name: string, { blobs, contents }: Context): Promise<string> {
  const found = await blobs.fetch(name);
  if (found) contents.blobs = found;
  return found ? 'stored' : 'lost';
}

function tryReplay<Input, Output, Value>(
  stage: Stage<Input, Output, Value>,
  value: Value,
  input: Input,
  context: Context,
): { value: Output } | undefined {
  try {
    return { value: stage.replay(value, input, context) };
  } catch {
    return undefined;
  }
}
