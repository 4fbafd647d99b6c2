import {
  type Computed,
  Engine,
  type Files,
  type Kind,
  Memory,
  PackStore,
  plainCache,
  type Query,
  ReadGuard,
  type Store,
} from 'angular-build-cache/internal';
import { resolve } from 'pathe';
import { nodeCodec } from '../codec';

/** What a kind of local record is given, at the least. */
interface LocalContext {
  readonly files: Files;
  /** As in the engine's options. */
  readonly recompute?: boolean;
}

/**
 * Runs the kinds whose records are about a project on this machine. They lie in the cache folder and
 * never travel, so they may name any path. Faults of the folder are left to the builds to report.
 */
export class LocalRecords {
  readonly packs: PackStore;
  private readonly memory = new Memory(plainCache());

  /** With a `keyring`, it takes no record that a build with other keys has left. */
  constructor(store: Store, keyring: Store['keyring']) {
    this.packs = new PackStore(store, nodeCodec, keyring);
  }

  async run<Input, Value, Context extends LocalContext>(
    query: Query<Input, Value, Context>,
    input: Input,
    context: Context,
  ): Promise<Value> {
    return (await this.withEngine(query, context, (it) => it.runOne(query, input, context))).value;
  }

  async find<Input, Value, Context extends LocalContext>(
    kind: Kind<Input, Value, Context>,
    input: Input,
    context: Context,
  ): Promise<Value | undefined> {
    const found = await this.withEngine(kind, context, (it) => it.find(kind, input, context));
    return 'value' in found ? found.value : undefined;
  }

  async store<Input, Value, Context extends LocalContext>(
    kind: Kind<Input, Value, Context>,
    input: Input,
    context: Context,
    computed: Computed<Value>,
  ): Promise<void> {
    await this.withEngine(kind, context, (it) => it.store(kind, input, context, computed));
  }

  private async withEngine<T>(
    { name }: { name: string },
    { files, recompute }: LocalContext,
    use: (engine: Engine) => Promise<T>,
  ): Promise<T> {
    const engine = new Engine({
      namespace: { kind: name },
      stores: [this.packs],
      memory: this.memory,
      guard: new ReadGuard(resolve('.'), files, 'everywhere'),
      hash: nodeCodec.hash,
      warn: () => undefined,
      recompute,
    });
    const result = await use(engine);
    engine.save();
    await this.packs.flush();
    return result;
  }
}
