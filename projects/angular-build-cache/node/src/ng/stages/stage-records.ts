import {
  ancestorsOf,
  type Computed,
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
import { Blobs, type BlobStores } from '../../store/blobs';
import { Snapshot } from '../inputs/snapshot';
import { isUnseen, stateOfUnseen } from '../inputs/unseen-reads';
import { Contents } from './contents';
import { type Done, type Stage, type StageCache, type StageContext, Unreplayable } from './stage';
import { reasonFor } from './stage-reasons';
import { Tally } from './tally';

/** Blobs are uploaded if making them took longer than moving them at this rate, which allows for uploads that nobody fetches. */
const BYTES_PER_MILLISECOND = 5000;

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
  readonly blobs: Blobs;
  readonly subject: string;
  /** A record was valid but for a blob, so a server may lack any of them. */
  hasLostBlobs?: boolean;
}

/** Keeps the records of the CLI's stages for one build. */
export class StageRecords implements StageCache {
  readonly tally = new Tally();
  /** What verifying found. */
  readonly differences: string[] = [];
  readonly shared: Omit<StageContext, 'contents'>;
  private readonly files = new NodeDisk();
  private readonly toolchain: string;
  private refreshedAt = Date.now();
  private readonly engines = new Map<string, Engine>();
  private readonly recording = new Set<Promise<unknown>>();
  private readonly writing: Promise<void>[] = [];
  /** Those whose subjects have a new record, which may push out one with blobs. */
  private readonly renewed = new Set<Context>();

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
    const context = this.contextFor(stage, input);
    const finding = context.engine.find(kindOf(stage), input, context).catch(() => UNUSABLE);
    if (ready) await ready;
    const start = performance.now();
    const found = await tally.timing(stage.name, () => finding);
    const isToBeVerified = 'value' in found && this.options.verify;
    const output =
      'value' in found && !isToBeVerified && tryReplay(stage, found.value, input, context);
    if (output && 'value' in found) {
      tally.of(stage.name).hits++;
      return {
        output: output.value,
        isHit: true,
        dependencies: Promise.resolve(found.dependencies),
      };
    }

    tally.of(stage.name).misses++;
    const done = await tally.timing(stage.name, work);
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
        tally.explain(
          stage.name,
          context.subject,
          result instanceof Error ? result.message : reason,
        );
        return result;
      });
    this.recording.add(dependencies);
    return { output: done, isHit: false, dependencies };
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
    const renewed = [...this.renewed].map((it) => [it, blobsOf(it)] as const);
    this.renewed.clear();
    for (const engine of this.engines.values()) engine.save();
    await Promise.all(this.options.stores.map((store) => store.flush()));
    for (const [context, before] of renewed) {
      const kept = blobsOf(context);
      await context.blobs.remove([...before].filter((hash) => !kept.has(hash)));
    }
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

    const computed: Computed<Value> = { value, dependencies, isCorrection };
    const { blobs } = context.contents;
    const withBlobs = blobs.size > 0 && this.withBlobs(computed, context, milliseconds);
    this.renewed.add(context);
    return context.engine.store(kindOf(stage), input, context, withBlobs || computed);
  }

  private withBlobs<Value>(
    computed: Computed<Value>,
    context: Context,
    milliseconds: number,
  ): Computed<Value> {
    const { blobs } = context.contents;
    const bytes = [...blobs.values()].reduce((sum, { length }) => sum + length, 0);
    const isShared =
      bytes < milliseconds * BYTES_PER_MILLISECOND &&
      this.options.stores.some(({ isLocal, writable }) => writable && !isLocal);
    const uploaded = context.hasLostBlobs ? new Set() : blobsOf(context, 'shared');
    const uploads = [...blobs.keys()].filter((hash) => isShared && !uploaded.has(hash));
    this.writing.push(context.blobs.write(blobs, new Set(uploads)));
    const last: Dependency = ['blobs', [...blobs.keys()].join(), 'stored'];
    return { ...computed, isLocal: !isShared, dependencies: [...computed.dependencies!, last] };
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
      blobs: new Blobs(`${this.toolchain} ${key} ${subject}`, this.options),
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
    if (type === 'blobs') return fetchBlobs(name.split(','), context);
    if (isUnseen(type)) return stateOfUnseen(type, name, context);
    return stage.stateOf?.(type, name, context, input);
  };
  if (!kinds.has(stage)) kinds.set(stage, { ...stage, stateOf });
  return kinds.get(stage) as Kind<Input, Value, Context>;
}

async function fetchBlobs(hashes: string[], context: Context): Promise<string> {
  const found = await context.blobs.read(hashes);
  if (found) context.contents.blobs = found;
  else context.hasLostBlobs = true;
  return found ? 'stored' : 'lost';
}

/** Those that the subject's records depend on. */
function blobsOf({ engine, subject }: Context, which?: 'shared'): Set<string> {
  return new Set(
    engine
      .recordsOf(subject)
      .filter(({ isLocal, dependencies }) => Array.isArray(dependencies) && !(which && isLocal))
      .map(({ dependencies }) => dependencies.at(-1))
      .flatMap((last) => (last?.[0] === 'blobs' ? String(last[1]).split(',') : [])),
  );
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
