import {
  Builder,
  type BuildResult,
  type CliFindings,
  type CliHost,
  type CliOptions,
  cliTarget,
  locate,
  PATH_MARK,
  plainCache,
  type Platform,
  type Tsconfig,
  warmUpTarget,
} from 'angular-build-cache/internal';
import type { BirpcReturn } from 'birpc';
import { dirname, relative, resolve } from 'pathe';
import { type CacheSettings, cacheSettingsOf } from '../../command/cache-settings';
import { NodeDisk } from '../../files/node-disk';
import { workspaceOf } from '../../store/default-folder';
import { LocalRecords } from '../../store/local-records';
import type { AngularBuild } from '../internals/angular-build';
import type { CompilerOptions, Configuration, EmittedFile } from '../internals/shapes';
import type { CliSide, Compiled, CompileJob, CompilerSide } from '../protocol';
import { configurationKind, replacing } from './configuration.kind';
import { EditTracker } from './hot-edits';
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
  readonly configuration: Configuration;
  readonly options: CompilerOptions;
  readonly result: BuildResult;
  readonly findings: CliFindings;
}

/** The builds of one compilation of the CLI: one, or one for each edit. */
export class Session {
  private readonly root: string;
  private readonly disk = new NodeDisk();
  private readonly edits = new EditTracker(this.disk);
  private readonly settings: CacheSettings;
  private readonly local: LocalRecords;
  private readonly builder: Builder;
  private loading: Promise<unknown> | undefined;
  private needsAllRoots = false;
  private warmingUp: AbortController | undefined;
  private last: { tsconfig: Tsconfig; target: CliOptions } | undefined;
  /** The code that the CLI has from this session. */
  private handedOver: BuildResult['outputs'] = {};

  constructor(
    private readonly host: SessionHost,
    firstJob: CompileJob,
  ) {
    const { env } = host;
    const root = (this.root = workspaceOf(dirname(resolve(firstJob.tsconfig))));
    // The CLI's thread reads the same settings, and warns of them.
    this.settings = cacheSettingsOf(env, { workspace: root, tolerate: () => undefined });
    const { store, remote } = this.settings;
    this.local = new LocalRecords(store, store.keyring);
    const platform = host.platformOf(root, this.disk);
    const open: Platform['open'] = (task) => this.loadCompiler().then(() => platform.open(task));
    const stores = remote ? [store, remote] : [store];
    this.builder = new Builder({ ...platform, includePaths: [], open }, plainCache(), stores, {});
  }

  async compile(job: CompileJob): Promise<Compiled> {
    const start = performance.now();
    const before = this.settings.verify || job.followsOwn ? {} : this.handedOver;
    const { configuration, options, result, findings } = await this.build(job, false);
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

  async close(): Promise<void> {
    await this.builder.close();
  }

  private async build(job: CompileJob, recompute: boolean): Promise<Built> {
    this.warmingUp?.abort();
    let configuration = await this.readConfiguration(job, recompute);
    for (;;) {
      try {
        return await this.buildWith(configuration, job, recompute);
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
    const { root, host } = this;
    const { rootNames, fallbackRootNames: all = rootNames } = configuration;
    const options = await host.cli.changeOptions(configuration.options);
    const place = { root, path: resolve(job.tsconfig) };
    const tsconfig = tsconfigOf(options, this.needsAllRoots ? all : rootNames, place);
    const fromRoot = (path: string): string => relative(root, path);
    const target: CliOptions = {
      name: 'cli',
      version: host.build.version,
      fileReplacements: Object.fromEntries(
        Object.entries(job.fileReplacements).map(([from, to]) => [fromRoot(from), fromRoot(to)]),
      ),
      routesFrom: job.hasServer ? fromRoot(options['basePath'] as string) : undefined,
    };
    let findings: CliFindings | undefined;
    const cli: CliHost = {
      review: ({ paths, hasUndeclaredComponent }) => {
        if (all === rootNames || this.needsAllRoots || !hasUndeclaredComponent) return;
        if (all.some((path) => !paths.includes(path))) throw new NeedsAllRoots();
      },
      bundleStyles: (requests) => host.cli.bundleStyles(requests),
      bundleWorkers: (requests) => host.cli.bundleWorkers(requests),
      hotEditsAmong: (resources) => this.edits.editsAmong(resources, job.modifiedFiles),
      receive: (found) => (findings = found),
    };
    const result = await this.builder.build(
      [],
      { tsconfig },
      (event) => event.type === 'warning' && this.warn(event.message),
      { target: cliTarget(target, cli), recompute },
    );
    this.last = { tsconfig, target };
    return { configuration, options, result, findings: findings! };
  }

  private async readConfiguration(job: CompileJob, recompute: boolean): Promise<Configuration> {
    const path = resolve(job.tsconfig);
    const stored = await this.local.run(configurationKind, job, {
      ...{ path, recompute, files: new NodeDisk(), since: Date.now() },
      cacheDirectory: this.settings.store.directory,
      build: this.host.build,
      loadCompiler: () => this.loadCompiler(),
    });
    return replacing(stored, PATH_MARK, path);
  }

  private loadCompiler(): Promise<unknown> {
    if (!this.loading) this.host.cli.expectBundling().catch(() => undefined);
    return (this.loading ??= this.host.loadCompiler());
  }

  private warn(message: string): void {
    this.host.cli.warn(message).catch(() => undefined);
  }

  private changedFiles(before: BuildResult['outputs'], now: BuildResult['outputs']): EmittedFile[] {
    return Object.entries(now)
      .filter(([path, contents]) => before[path] !== contents)
      .map(([path, contents]) => ({ filename: locate(this.root, path), contents }));
  }
}
