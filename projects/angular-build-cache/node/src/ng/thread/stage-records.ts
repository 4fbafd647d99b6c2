import {
  DEFAULT_LIMITS,
  Engine,
  oncePerMessage,
  type PackStore,
  ReadGuard,
} from 'angular-build-cache/internal';
import { normalize } from 'pathe';
import { versionOf } from '../../compiler/peers';
import { NodeDisk } from '../../files/node-disk';
import { hashOf } from '../../codec';
import type { AngularBuild } from '../cli-internals';
import { sassKind } from '../stages/sass.kind';
import type { Stage, StageContext, StageInput } from '../stages/stage';
import { transformKind } from '../stages/transform.kind';

type AnyStage = Stage<StageInput, unknown, unknown>;

const STAGES: readonly AnyStage[] = [sassKind, transformKind];
const TOOLS = ['@angular/compiler', '@angular/compiler-cli', 'sass', 'sass-embedded'];
/** Any other of the CLI's variables may change what a stage gives, as `NG_BUILD_BABEL_LINKER` does. */
const IDLE_VARIABLES =
  /^NG_BUILD_(MAX_WORKERS|PARALLEL_TS|DEBUG_PERF|LOGS_JSON|WATCH_ROOT|CACHE_STORE|TYPE_CHECK)$/;
/** The work comes in bursts, and each write replaces whole packs. */
const QUIET_MILLISECONDS = 3000;

export interface StageCacheOptions {
  readonly root: string;
  readonly build: Pick<AngularBuild, 'version' | 'require'>;
  readonly env: NodeJS.ProcessEnv;
  readonly stores: readonly PackStore[];
  /** Takes no record, and replaces those that it would have taken. */
  readonly recompute: boolean;
  warn(message: string): void;
}

/** To the engine, each burst of work is a build. It keeps nothing in memory: a result is seldom needed twice. */
interface Burst {
  readonly engines: Map<string, { engine: Engine; guard: ReadGuard }>;
  readonly warn: (message: string) => void;
}

/** Keeps the records of the CLI's stages. */
export class StageRecords {
  /** Once a build has ended, any file may have changed since it was read. */
  isWatching = false;
  private readonly files = new NodeDisk();
  private readonly toolchain: { versions: string; variables: string };
  private refreshedAt = Date.now();
  private readonly warnOnce: Burst['warn'];
  private pending = 0;
  private burst: Burst | undefined;
  private saving: NodeJS.Timeout | undefined;

  constructor(private readonly options: StageCacheOptions) {
    const { build, env, warn } = options;
    this.warnOnce = oncePerMessage(warn);
    const variables = Object.entries(env).filter(
      ([name, value]) => value && name.startsWith('NG_BUILD_') && !IDLE_VARIABLES.test(name),
    );
    this.toolchain = {
      versions: [build.version, ...TOOLS.map((it) => versionOf(it, build.require))].join(),
      variables: JSON.stringify(variables.sort()),
    };
  }

  async find(name: string, input: StageInput, askCli: StageContext['askCli']): Promise<unknown> {
    if (this.isWatching) this.refreshFor(input);
    const { stage, engine, context } = this.prepare(name, input, askCli);
    const value = await this.savingAfter(engine.find(stage, input, context));
    return value === undefined ? undefined : stage.replay(value, context);
  }

  async store(name: string, input: StageInput, output: unknown): Promise<void> {
    this.refreshFor(input);
    const { stage, engine, context } = this.prepare(name, input, async () => null);
    await this.savingAfter(
      engine.store(stage, input, context, stage.record(output, input, context)),
    );
  }

  save(): void {
    clearTimeout(this.saving);
    this.burst?.engines.forEach(({ engine }) => engine.save());
    this.burst = undefined;
  }

  /** A burst lasts while a lookup does, or what a slow server gives would reach no other store. */
  private savingAfter<T>(work: Promise<T>): Promise<T> {
    clearTimeout(this.saving);
    this.pending++;
    return work.finally(() => {
      if (--this.pending === 0)
        this.saving = setTimeout(() => this.save(), QUIET_MILLISECONDS).unref();
    });
  }

  /** A view of the files that is older than the work may show other bytes than the work read. */
  private refreshFor({ since = 0 }: StageInput): void {
    if (this.refreshedAt > since) return;
    this.refreshedAt = Date.now();
    this.files.refresh(DEFAULT_LIMITS.maxModuleBytes);
  }

  private prepare(
    name: string,
    input: StageInput,
    askCli: StageContext['askCli'],
  ): { stage: AnyStage; engine: Engine; context: StageContext } {
    const { root, stores, recompute } = this.options;
    const { files } = this;
    const { engines, warn } = (this.burst ??= {
      engines: new Map(),
      // A function of its own, by which the stores tell one burst from the next.
      warn: (message) => this.warnOnce(message),
    });

    const stage = STAGES.find((it) => it.name === name)!;
    const namespace = { stage: name, ...this.toolchain, ...stage.namespace(input, root) };
    const key = JSON.stringify(namespace);
    if (!engines.has(key)) {
      const guard = new ReadGuard(root, files, { origins: input.folders?.map(normalize) });
      const engine = new Engine({ namespace, stores, guard, hash: hashOf, warn, recompute });
      engines.set(key, { engine, guard });
    }
    const { engine, guard } = engines.get(key)!;
    return { stage, engine, context: { root, files, guard, askCli } };
  }
}
