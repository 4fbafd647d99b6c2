import type { ModuleCompilerService } from 'angular-build-cache';
import {
  ancestorsOf,
  type Builder,
  type BuildResult,
  type CliFindings,
  type CliSetting,
  type CliTask,
  type HotEdits,
  isDeclarationFile,
  locate,
  messageOf,
  type Platform,
  type Tsconfig,
} from 'angular-build-cache/internal';
import type { BirpcReturn } from 'birpc';
import { dirname, join, normalize, relative, resolve } from 'pathe';
import { makeNgFolder } from '../../command/cache-folders';
import { appendReport, type CacheSettings, cacheSettingsOf } from '../../command/cache-settings';
import { explanationsOf } from '../../command/report';
import { NodeDisk, statOf } from '../../files/node-disk';
import type { AngularBuild } from '../cli-internals';
import type { CompilerOptions, Configuration, EmittedFile } from '../cli-shapes';
import type { CliSide, Compiled, CompileJob, CompilerSide } from '../protocol';
import { ConfigurationReader, tsconfigOf } from './configuration';
import { MemoKeeper } from './memo-keeper';
import { createServices } from './services';

/** With more, the CLI has the page reload. */
const MAX_HOT_EDITS = 32;
const WORKSPACE_MARKERS = ['angular.json', '.angular.json', 'nx.json'];

/** Stops a build whose root files leave a component without its NgModule. */
class NeedsAllRoots extends Error {}

type Task = Omit<CliTask, 'receive'>;

export interface SessionHost {
  readonly build: AngularBuild;
  readonly hasServer: boolean;
  readonly cli: BirpcReturn<CliSide, CompilerSide>;
  readonly env: NodeJS.ProcessEnv;
  platformOf(root: string, disk: NodeDisk): Platform;
  /** Comes once, before anything that loads the compiler. */
  loadCompiler(): Promise<unknown>;
}

/** The builds of one compilation of the CLI: one, or one for each edit. */
export class Session {
  /** Absent while verifying, which is to compare with the CLI's work alone. */
  readonly memos: MemoKeeper | undefined;
  private readonly root: string;
  private readonly disk = new NodeDisk();
  private readonly settings: CacheSettings;
  private readonly configuration: ConfigurationReader;
  private readonly compiler: ModuleCompilerService;
  private readonly builder: Builder;
  private loading: Promise<unknown> | undefined;
  private task: CliTask | undefined;
  private needsAllRoots = false;
  private rehearsal: AbortController | undefined;
  private last: { tsconfig: Tsconfig; task: Task; outputs: BuildResult['outputs'] } | undefined;
  /** The modules' texts in the last build, where hot replacement is on. */
  private texts = new Map<string, string | undefined>();

  constructor(
    private readonly host: SessionHost,
    firstJob: CompileJob,
  ) {
    const { build, cli, env } = host;
    this.root = workspaceOf(firstJob.tsconfig);
    this.settings = cacheSettingsOf(env, undefined, () => makeNgFolder(this.root));
    const load = (): Promise<unknown> => (this.loading ??= host.loadCompiler());
    this.configuration = new ConfigurationReader(build, firstJob, this.settings.store, load);

    const platform = host.platformOf(this.root, this.disk);
    ({ compiler: this.compiler, builder: this.builder } = createServices(
      {
        ...platform,
        includePaths: [],
        prepare: async () => ({ ...(await platform.prepare()), cli: this.task }),
        open: (task) => load().then(() => platform.open(task)),
      },
      this.settings,
    ));
    const warn = (message: string): void => void cli.warn(message).catch(() => undefined);
    this.compiler.events$.subscribe((event) => event.type === 'warning' && warn(event.message));
    this.memos = this.settings.verify
      ? undefined
      : new MemoKeeper(this.builder.openMemoBook(warn), this.root, build);
  }

  async compile(job: CompileJob): Promise<Compiled> {
    this.rehearsal?.abort();
    const start = performance.now();
    const configuration = await this.configuration.read();
    const options = await this.host.cli.changeOptions(configuration.options);
    const before = this.last?.outputs ?? {};
    const { result, findings } = await this.buildWithEnoughRoots(job, configuration, options);
    if (this.memos) this.memos.isWatching = true;

    const { resources, missing, messages, hotUpdates } = findings;
    const modules = options['_enableHmr'] ? [...resources.keys()] : [];
    this.texts = new Map(
      modules.filter((it) => !isDeclarationFile(it)).map((it) => [it, this.disk.textOf(it)]),
    );
    return {
      initialization: {
        compilerOptions: options,
        referencedFiles: [
          ...(configuration.tsConfigFiles ?? []),
          ...[...resources].flat(2),
          ...missing,
        ],
        componentResourcesDependencies: resources,
        templateUpdates: hotUpdates,
        warnings: configuration.warnings,
      },
      files: this.changedFiles(this.settings.verify ? {} : before, result.outputs),
      messages,
      isToBeVerified: this.settings.verify,
      lines: this.report(result, performance.now() - start),
    };
  }

  /** Has the compiler ready for the first edit, if no build has needed it yet. */
  warmUp(): void {
    if (!this.last || this.loading) return;
    const { signal } = (this.rehearsal = new AbortController());
    const task = { ...this.last.task, hotEdits: undefined, isRehearsal: true };
    this.build(this.last.tsconfig, task, signal).catch(() => undefined);
  }

  async close(): Promise<void> {
    this.memos?.save();
    await this.builder.close();
  }

  private async buildWithEnoughRoots(
    job: CompileJob,
    configuration: Configuration,
    options: CompilerOptions,
  ): Promise<{ result: BuildResult; findings: CliFindings }> {
    const { rootNames, fallbackRootNames: all = rootNames } = configuration;
    const place = { root: this.root, path: job.tsconfig };
    const tsconfig = tsconfigOf(options, this.needsAllRoots ? all : rootNames, place);
    // The CLI must not be asked to bundle between its builds, so a warm-up gets these again.
    let [styles, workers]: string[][] = [[], []];
    const task: Task = {
      setting: this.settingOf(job, options),
      hotEdits: options['_enableHmr'] ? this.hotEditsOf(job) : undefined,
      review: ({ paths, hasUndeclaredComponent }) => {
        if (all === rootNames || this.needsAllRoots || !hasUndeclaredComponent) return;
        if (all.some((path) => !paths.includes(path))) throw new NeedsAllRoots();
      },
      bundleStyles: async (requests) => (styles = await this.host.cli.bundleStyles(requests)),
      bundleWorkers: async (requests) => (workers = await this.host.cli.bundleWorkers(requests)),
    };
    try {
      const built = await this.build(tsconfig, task);
      const replay = {
        ...task,
        bundleStyles: async () => styles,
        bundleWorkers: async () => workers,
      };
      this.last = { tsconfig, task: replay, outputs: built.result.outputs };
      return built;
    } catch (error) {
      if (!(error instanceof NeedsAllRoots)) throw error;
      this.needsAllRoots = true;
      return this.buildWithEnoughRoots(job, configuration, options);
    }
  }

  private async build(
    tsconfig: Tsconfig,
    task: Task,
    signal?: AbortSignal,
  ): Promise<{ result: BuildResult; findings: CliFindings }> {
    let findings: CliFindings | undefined;
    this.task = { ...task, receive: (found) => (findings = found) };
    const result = await this.compiler.build([], { tsconfig, signal });
    return { result, findings: findings! };
  }

  private settingOf({ fileReplacements }: CompileJob, options: CompilerOptions): CliSetting {
    const fromRoot = (path: string): string => relative(this.root, path);
    return {
      version: this.host.build.version,
      fileReplacements: Object.fromEntries(
        Object.entries(fileReplacements).map((pair) => pair.map(fromRoot)),
      ) as Record<string, string>,
      routesFrom: this.host.hasServer ? fromRoot(options['basePath'] as string) : undefined,
    };
  }

  private hotEditsOf({ modifiedFiles }: CompileJob): HotEdits | undefined {
    if (!this.last || modifiedFiles.length > MAX_HOT_EDITS) return undefined;
    return new Map(modifiedFiles.map(normalize).map((path) => [path, this.texts.get(path)]));
  }

  private changedFiles(before: BuildResult['outputs'], now: BuildResult['outputs']): EmittedFile[] {
    return Object.entries(now)
      .filter(([path, contents]) => before[path] !== contents)
      .map(([path, contents]) => ({ filename: locate(this.root, path), contents }));
  }

  private report(result: BuildResult, milliseconds: number): string[] {
    const { explain, reportFile } = this.settings;
    const { compiled, checked, reused } = result;
    const lines = [
      ...(explain ? explanationsOf(result) : []),
      `${compiled.length} compiled, ${checked.length} checked, ${reused.length} reused in ${Math.round(milliseconds)} ms`,
    ];
    try {
      if (reportFile) appendReport(reportFile, result);
      return lines;
    } catch (error) {
      return [...lines, messageOf(error)];
    }
  }
}

function workspaceOf(tsconfig: string): string {
  const isWorkspace = (folder: string): boolean =>
    WORKSPACE_MARKERS.some((name) => statOf(join(folder, name)));
  return ancestorsOf(dirname(resolve(tsconfig))).find(isWorkspace) ?? resolve('.');
}
