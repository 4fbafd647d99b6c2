import {
  Builder,
  type BuildResult,
  type CliFindings,
  type CliHost,
  cliTarget,
  locate,
  PATH_MARK,
  plainCache,
  type Platform,
  warmUpTarget,
} from 'angular-build-cache/internal';
import type { BirpcReturn } from 'birpc';
import { relative, resolve } from 'pathe';
import { type CacheSettings, cacheSettingsOf } from '../../command/cache-settings';
import { NodeDisk } from '../../files/node-disk';
import { LocalRecords } from '../../store/local-records';
import { deferred } from '../deferred';
import { type AngularBuild, transpiles } from '../internals/angular-build';
import type { CompilerOptions, Configuration, EmittedFile } from '../internals/shapes';
import type { CliSide, Compiled, CompileJob, CompilerSide } from '../protocol';
import { type ConfigurationJob, configurationKind, replacing } from './configuration.kind';
import { type Begun, EarlyStart, type Plan } from './early-start';
import { EditTracker } from './hot-edits';
import type { LastJob } from './last-job.kind';
import { tsconfigOf } from './portable-options';

/** Stops a build whose root files leave a component without its NgModule. */
class NeedsAllRoots extends Error {}

export interface SessionHost {
  readonly build: AngularBuild;
  readonly cli: BirpcReturn<CliSide, CompilerSide>;
  readonly env: NodeJS.ProcessEnv;
  platformOf(root: string, disk: NodeDisk): Platform;
  /** Comes once, before anything that loads the compiler. */
  loadCompiler(): Promise<unknown>;
}

interface Built {
  readonly start: number;
  readonly configuration: Configuration;
  readonly options: CompilerOptions;
  readonly result: BuildResult;
  readonly findings: CliFindings;
}

/** The builds of one compilation of the CLI: one, or one for each edit. */
export class Session {
  private readonly disk = new NodeDisk();
  private readonly edits = new EditTracker(this.disk);
  private readonly settings: CacheSettings;
  private readonly local: LocalRecords;
  private readonly builder: Builder;
  private loading: Promise<unknown> | undefined;
  private needsAllRoots = false;
  private isCodeWanted = false;
  private warmingUp: AbortController | undefined;
  private last: Plan | undefined;
  private early: EarlyStart | undefined;
  /** Resolves at the first job. Before that, there is no CLI to speak to. */
  private readonly asked = deferred<void>();
  /** Resolves at the first miss. */
  private readonly missed = deferred<void>();
  /** The code that the CLI has from this session. */
  private handedOver: BuildResult['outputs'] = {};

  constructor(
    private readonly host: SessionHost,
    /** The workspace. */
    readonly root: string,
  ) {
    const { env } = host;
    // The CLI's thread reads the same settings, and warns of them.
    this.settings = cacheSettingsOf(env, { workspace: root, tolerate: () => undefined });
    const { store, remote, limits } = this.settings;
    this.local = new LocalRecords(store, store.keyring);
    const platform = host.platformOf(root, this.disk);
    const open: Platform['open'] = async (task) => {
      await this.loadCompiler();
      // Only a first build has a head start.
      if (this.last) return platform.open(task);
      return platform.open({
        ...task,
        onLikelyEdits: (paths) => this.tell((cli) => cli.expectEdits(paths)),
        onEmit: (path, [code]) => {
          if (code && this.isCodeWanted) this.tell((cli) => cli.expectCode(path, code[1]));
        },
      });
    };
    const stores = remote ? [store, remote] : [store];
    this.builder = new Builder(
      { ...platform, includePaths: [], open },
      plainCache(),
      stores,
      limits,
    );
  }

  /** `command` is what was typed after `ng`. */
  beginAhead(command: readonly string[]): void {
    const place = { root: this.root, files: this.disk };
    this.early = new EarlyStart(command, this.local, place, async (last) => {
      this.host.build.assertKnownMajor();
      const configuration = await this.readConfiguration(last.job);
      return this.begin(this.planOf(configuration, last), configuration, false);
    });
  }

  async compile(job: CompileJob): Promise<Compiled> {
    this.asked.resolve();
    const before = this.settings.verify || job.followsOwn || job.isOnTrial ? {} : this.handedOver;
    const { start, configuration, options, result, findings } = await this.build(job, false);
    const { resources, missing, messages, hotUpdates } = findings;
    const { outputs, ...summary } = result;
    this.handedOver = outputs;
    // The code of a build with errors reaches no page.
    if (options['_enableHmr'] && result.ok) this.edits.remember(resources);
    return {
      initialization: {
        compilerOptions: options,
        referencedFiles: [
          ...(configuration.tsConfigFiles ?? []),
          ...[...resources].flat(2),
          ...missing,
        ],
        componentResourcesDependencies: resources,
        // What the CLI compiled by itself in between is not among the edits.
        templateUpdates: job.followsOwn ? undefined : hotUpdates,
        warnings: configuration.warnings,
      },
      files: this.changedFiles(before, outputs),
      messages,
      isToBeVerified: this.settings.verify,
      result: summary,
      milliseconds: performance.now() - start,
    };
  }

  /** Computes anew, and replaces, every record that the job uses. */
  async mend(job: CompileJob): Promise<void> {
    await this.build(job, true);
  }

  /** Has the compiler ready for the first edit, if no build has needed it yet. */
  warmUp(): void {
    if (!this.last || this.loading) return;
    const { tsconfig, target } = this.last;
    const { signal } = (this.warmingUp = new AbortController());
    this.builder
      .build([], { tsconfig, signal }, () => undefined, { target: warmUpTarget(target) })
      .catch(() => undefined);
  }

  async readConfiguration(job: ConfigurationJob, recompute = false): Promise<Configuration> {
    const path = resolve(job.tsconfig);
    const stored = await this.local.run(configurationKind, job, {
      ...{ path, recompute, files: new NodeDisk(), since: Date.now() },
      cacheDirectory: this.settings.store.directory,
      build: this.host.build,
      loadCompiler: () => this.loadCompiler(),
    });
    return replacing(stored, PATH_MARK, path);
  }

  async close(): Promise<void> {
    await this.early?.close();
    await this.builder.close();
  }

  private async build(job: CompileJob, recompute: boolean): Promise<Built> {
    this.warmingUp?.abort();
    const start = performance.now();
    const known = job.isUndisturbed ? await this.early?.configurationFor(job) : undefined;
    let configuration = known ?? (await this.readConfiguration(job, recompute));
    for (;;) {
      try {
        const built = await this.buildWith(configuration, job, recompute);
        return { ...built, start: Math.min(start, built.start) };
      } catch (error) {
        // A root file may have gone since the tsconfig was read.
        const before = JSON.stringify(configuration);
        configuration = await this.readConfiguration(job, false);
        if (error instanceof NeedsAllRoots) this.needsAllRoots = true;
        else if (JSON.stringify(configuration) === before) throw error;
      }
    }
  }

  private async buildWith(
    configuration: Configuration,
    job: CompileJob,
    recompute: boolean,
  ): Promise<Built> {
    const { host } = this;
    const { rootNames, fallbackRootNames: all = rootNames } = configuration;
    const options = await host.cli.changeOptions(configuration.options);
    const plan = this.planOf(configuration, { job, options });
    let findings: CliFindings | undefined;
    const cli: CliHost = {
      foresee: (forecast) => {
        const tell = async (): Promise<void> => {
          // Only a first build has a head start.
          if (this.last) return;
          const expectation = { ...forecast(), areTranspiled: transpiles(options) };
          this.isCodeWanted = (await host.cli.expectBundling(expectation)).wantsCode;
        };
        if (!this.last) this.missed.promise.then(tell).catch(() => undefined);
      },
      review: ({ paths, hasUndeclaredComponent }) => {
        if (all === rootNames || this.needsAllRoots || !hasUndeclaredComponent) return;
        if (all.some((path) => !paths.includes(path))) throw new NeedsAllRoots();
      },
      bundleStyles: (requests) => host.cli.bundleStyles(requests),
      bundleWorkers: (requests) => host.cli.bundleWorkers(requests),
      hotEditsAmong: (resources) => this.edits.editsAmong(resources, job.modifiedFiles),
      receive: (found) => (findings = found),
    };
    const early = await this.early?.take(plan, () => job.isUndisturbed || !this.disk.hasChanged());
    const begun = early ?? this.begin(plan, configuration, recompute);
    const result = await begun.finish(cli);
    this.early?.remember({ job, options });
    this.last = plan;
    return { start: begun.start, configuration, options, result, findings: findings! };
  }

  private planOf(configuration: Configuration, { job, options }: LastJob): Plan {
    const { root } = this;
    const { rootNames, fallbackRootNames: all = rootNames } = configuration;
    const fromRoot = (path: string): string => relative(root, path);
    return {
      tsconfig: tsconfigOf(options, this.needsAllRoots ? all : rootNames, {
        root,
        path: resolve(job.tsconfig),
      }),
      target: {
        name: 'cli',
        version: this.host.build.version,
        fileReplacements: Object.fromEntries(
          Object.entries(job.fileReplacements).map(([from, to]) => [fromRoot(from), fromRoot(to)]),
        ),
        routesFrom:
          job.hasServer && !job.isLibrary ? fromRoot(options['basePath'] as string) : undefined,
        isLibrary: job.isLibrary,
      },
    };
  }

  private begin(plan: Plan, configuration: Configuration, recompute: boolean): Begun {
    const [cli, controller] = [deferred<CliHost>(), new AbortController()];
    const warn = (message: string): void => this.tell((it) => it.warn(message));
    const result = this.builder.build(
      [],
      { tsconfig: plan.tsconfig, signal: controller.signal },
      (event) => event.type === 'warning' && warn(event.message),
      { target: cliTarget(plan.target, cli.promise), recompute },
    );
    for (const promise of [result, cli.promise]) promise.catch(() => undefined);
    return {
      plan,
      configuration,
      start: performance.now(),
      finish: (host) => (cli.resolve(host), result),
      abandon: () => (controller.abort(), cli.reject(controller.signal.reason)),
    };
  }

  /** For what needs no answer. */
  private tell(message: (cli: SessionHost['cli']) => Promise<void>): void {
    this.asked.promise.then(() => message(this.host.cli)).catch(() => undefined);
  }

  private loadCompiler(): Promise<unknown> {
    this.missed.resolve();
    return (this.loading ??= this.host.loadCompiler());
  }

  private changedFiles(before: BuildResult['outputs'], now: BuildResult['outputs']): EmittedFile[] {
    return Object.entries(now)
      .filter(([path, contents]) => before[path] !== contents)
      .map(([path, contents]) => ({ filename: locate(this.root, path), contents }));
  }
}
