import type { BuildResult, Reason } from '../api';
import type { Backend } from '../backend/backend';
import type { Project } from '../backend/project';
import { Engine } from '../engine/engine';
import { type Cache, Memory } from '../engine/memory';
import { ReadGuard } from '../engine/read-guard';
import { nameOfNamespace } from '../engine/record-set';
import type { Disk } from '../files/files';
import { ProjectFiles } from '../files/project-files';
import type { InputLimits } from '../limits';
import { outputsInFormat1 } from '../migrations/format-1';
import { recordsInFormat2 } from '../migrations/format-2';
import type { BuildContext } from '../program/build-context';
import { oncePerMessage } from '../store/fallible-store';
import type { PackStore } from '../store/pack-store';
import { ngcTarget } from '../targets/ngc/ngc-target';
import { Planner } from '../targets/planner';
import type { Outcome, Target } from '../targets/target';
import { encodingWarnings, type Report, resultOf } from './build-result';
import type { Input } from './input-reader';
import { namespaceOf, reasonForNoRecord } from './options.kind';
import type { Platform } from './platform';
import { extentOf } from './project-extent';

/** What the package's own commands may say about a build, besides the public options. */
export interface BuildMode {
  /** Default: `ngc`. */
  readonly target?: Target;
  /** Takes no record, and replaces those that it would have taken. */
  readonly recompute?: boolean;
}

interface Job extends BuildMode {
  readonly input: Input;
  readonly signal: AbortSignal;
  readonly report: Report;
}

/** What is worth keeping for the next build, if it has the same options and layout of files. */
class WarmState {
  readonly planner = new Planner();

  constructor(
    readonly key: string,
    readonly guard: ReadGuard,
  ) {}
}

/** It is in the cache beside the records that it was derived from, so a clear takes both. */
const WARM_STATE_KEY = 'build:program';
/** A switch of branch is over sooner than so many builds. */
const MAX_ATTEMPTS = 3;

/** Runs one build at a time: gives its target an engine and a planner, and reports the result. */
export class BuildRunner {
  private readonly memory: Memory;
  private files: { disk: Disk; view: ProjectFiles } | undefined;
  private lastWarnings = new Set<string>();

  constructor(
    private readonly platform: Platform,
    private readonly cache: Cache,
    private readonly stores: readonly PackStore[],
    private readonly limits: InputLimits,
  ) {
    this.memory = new Memory(cache);
  }

  async run(job: Job): Promise<BuildResult> {
    const { signal, report } = job;
    signal.throwIfAborted();
    const start = performance.now();
    let result: BuildResult | undefined;
    report({ type: 'start' });
    try {
      return (result = resultOf(await this.attempt(job, 1), report));
    } finally {
      report({
        type: 'end',
        ok: result?.ok ?? false,
        compiled: result?.compiled.length ?? 0,
        checked: result?.checked.length ?? 0,
        reused: result?.reused.length ?? 0,
        milliseconds: performance.now() - start,
      });
    }
  }

  /** A build that fails while files change under it is tried again. */
  private async attempt(job: Job, count: number): Promise<Outcome> {
    try {
      return await this.compile(job);
    } catch (error) {
      if (count >= MAX_ATTEMPTS || job.signal.aborted || !this.files?.disk.hasChanged())
        throw error;
      // From the start, so that whoever records the build's reading sees all of it.
      this.cache.clearCache(WARM_STATE_KEY);
      return this.attempt(job, count + 1);
    }
  }

  private async compile({
    input,
    signal,
    report,
    target = ngcTarget,
    recompute,
  }: Job): Promise<Outcome> {
    const { platform, stores, memory, limits } = this;
    const { hash } = platform.codec;
    const { disk, versions } = await platform.prepare();
    const project: Project = { ...input.project, target: target.options };
    if (this.files?.disk !== disk || recompute) this.cache.clearCache(WARM_STATE_KEY);
    if (this.files?.disk !== disk) this.files = { disk, view: new ProjectFiles(disk, hash) };
    const files = this.files.view;
    files.update(input.modules, limits.maxModuleBytes);

    const namespace = namespaceOf(project, versions, target, hash);
    const name = nameOfNamespace(namespace, hash);
    const { planner, guard } = this.warmStateFor(`${name} ${files.layout}`, project, files);
    const warn = oncePerMessage((message) => report({ type: 'warning', source: 'store', message }));
    const shared = { memory, hash, warn, guard };
    const former = { project, versions, stores, hash, warn };
    const migrate = recordsInFormat2(former);
    const engine = new Engine({ ...shared, namespace, stores, migrate, recompute });
    // Only for the wording of a reason, so not worth a request to a server.
    const local = stores.filter(({ isLocal }) => isLocal);
    const optionsEngine = new Engine({ ...shared, namespace: {}, stores: local });

    let backend: Promise<Backend> | undefined;
    let verdicts: Promise<Engine | undefined> | undefined;
    const openVerdicts = async (): Promise<Engine | undefined> => {
      const options = stores.length > 0 && (await (await context.backend()).checkOptions());
      if (!options) return undefined;
      const common = { angular: versions.angular, typescript: versions.typescript, options };
      // Not in memory: one process seldom builds two configurations.
      return new Engine({ hash, warn, guard, namespace: common, stores, recompute });
    };
    let reason: Promise<Reason> | undefined;
    const warned = this.lastWarnings;
    const warnings = (this.lastWarnings = new Set());
    const context: BuildContext = {
      ...{ project, versions, files, engine, guard, hash, limits },
      backend: () => {
        signal.throwIfAborted();
        return (backend ??= platform.open({ project, files, signal, report }));
      },
      verdicts: () => (verdicts ??= openVerdicts()),
      reasonForNoRecord: () => (reason ??= reasonForNoRecord(optionsEngine, namespace, project)),
      migrateOutputs: (slice) =>
        outputsInFormat1(slice, { ...former, stores: recompute ? [] : stores }, context),
      warn: (message) => {
        if (!warned.has(message) && !warnings.has(message))
          report({ type: 'warning', source: 'compiler', message });
        warnings.add(message);
      },
    };
    try {
      const outcome = await target.build(planner, context);
      return { ...outcome, diagnostics: [...encodingWarnings(context), ...outcome.diagnostics] };
    } finally {
      // A record is true whatever became of the build that made it.
      engine.save();
      optionsEngine.save();
      await verdicts?.then((it) => it?.save()).catch(() => undefined);
      memory.endBuild(name, () => planner.subjects(project.root));
      await backend?.then((opened) => opened.finish()).catch(() => undefined);
      if (platform.endsAbruptly) await Promise.all(local.map((store) => store.flush()));
    }
  }

  private warmStateFor(key: string, project: Project, files: ProjectFiles): WarmState {
    const kept = this.cache.getCache(WARM_STATE_KEY);
    if (kept instanceof WarmState && kept.key === key) return kept;
    const state = new WarmState(key, new ReadGuard(project.root, files, extentOf(project)));
    this.cache.setCache(WARM_STATE_KEY, state);
    return state;
  }
}
