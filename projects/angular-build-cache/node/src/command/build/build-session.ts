import {
  Builder,
  type BuildEvent,
  type BuildResult,
  type Computed,
  type Disk,
  isInside,
  plainCache,
  type Platform,
  type Tsconfig,
} from 'angular-build-cache/internal';
import { dirname, relative } from 'pathe';
import { nodePlatform } from '../../compiler/angular-compiler';
import { NodeDisk } from '../../files/node-disk';
import { workspaceOf } from '../../files/workspace';
import type { CacheSettings } from '../cache-settings';
import type { Launch } from '../launch';
import { hashOf } from '../../codec';
import type { LocalRecords } from '../../store/local-records';
import { type CodeCache, codeCacheOf } from '../../compiler/code-cache';
import { preloadTypeScript } from '../../compiler/typescript-import';
import { hasPassed, type Outcome, report, type ReportSettings } from '../report';
import { appendReport } from '../report-file';
import type { Terminal } from '../terminal';
import { BuildRecorder, type LastBuild, lastBuildKind } from './last-build.kind';
import { OutputWriter } from './output-writer';
import { type ProjectFlags, readTsconfig } from './read-tsconfig';
import { verify } from './verify';
import { withSassThread } from './with-sass-thread';

export interface BuildSettings extends CacheSettings, ReportSettings {
  readonly records: LocalRecords;
  readonly tsconfigPath: string;
  readonly flags: ProjectFlags;
  readonly emit: boolean;
  readonly launch: Launch;
}

/** Builds a project on disk and reports on the terminal: once, or each time that it changes. */
export class BuildSession {
  private readonly disk = new NodeDisk();
  private readonly codeCache: CodeCache | undefined;
  private readonly platform: Platform;
  private readonly builder: Builder;
  private readonly outputs: OutputWriter;
  private readonly recorder: BuildRecorder;
  /** The tsconfig as the last build read it, or why it could not. */
  private lastReading: string | undefined;
  /** How far the last build got. A change to what it did not reach cannot mend it. */
  private reached: 'nothing' | 'files' | 'outputs' = 'nothing';

  constructor(
    private readonly settings: BuildSettings,
    private readonly terminal: Terminal,
  ) {
    const { tsconfigPath, store, remote, limits, launch } = settings;
    const root = dirname(tsconfigPath);
    this.recorder = new BuildRecorder(this.disk, store);
    this.codeCache = launch.ownsProcess ? codeCacheOf(process.env) : undefined;
    this.platform = platformOf(root, this.recorder, launch, this.codeCache);
    const stores = [this.recorder.store, ...(remote ? [remote] : [])];
    this.builder = new Builder(this.platform, plainCache(), stores, limits);
    const folders = [store.directory, ...store.formerDirectories];
    const names = folders.map((it) => projectNameOf(settings, it));
    // Through the recorder: another process may write other outputs, and list those as intact.
    this.outputs = new OutputWriter(root, this.recorder.store, names);
  }

  /** The only build of this session. Resolves to the exit code. */
  async buildOnce(): Promise<number> {
    const { settings, platform, disk } = this;
    const { launch, limits, store, records } = settings;
    const start = performance.now();
    const tsconfig = await this.readTsconfig();
    const { versions } = await platform.prepare();
    const key = {
      code: launch.codeVersion,
      versions: JSON.stringify(versions),
      limits: JSON.stringify(limits),
      places: hashOf(JSON.stringify([platform.root, platform.includePaths])),
      tsconfig: hashOf(JSON.stringify(tsconfig)),
    };
    let outcome: Outcome | undefined;
    disk.refresh(limits.maxModuleBytes);
    const last = await records.run(lastBuildKind, key, {
      project: `${settings.emit ? 'emit' : 'check'} ${projectNameOf(settings, store.directory)}`,
      root: platform.root,
      files: disk,
      store,
      // Only planning can tell which records a shared cache lacks.
      recompute: settings.verify || !!settings.remote?.writable,
      areOutputsIntact: async () => !this.emits(tsconfig) || this.outputs.areIntact(),
      build: () => this.buildToRecord(tsconfig, (built) => (outcome = built)),
    });
    const { ok, compiled, reused } = (outcome ??= { result: resultOf(last) }).result;
    const around = workspaceOf(platform.root);
    const workspace = isInside(around, platform.root) ? around : platform.root;
    store.log.addBuild({
      project: relative(workspace, settings.tsconfigPath),
      configuration: this.emits(tsconfig) ? 'build' : 'build --noEmit',
      ...{ ok, compiled: compiled.length, reused: reused.length },
      milliseconds: Math.round(performance.now()),
    });
    return this.finish(outcome, start);
  }

  /** One of many builds. Resolves to the exit code. */
  async build(): Promise<number> {
    const start = performance.now();
    this.reached = 'nothing';
    return this.finish(await this.compile(await this.readTsconfig()), start);
  }

  /** Whether the tsconfig, its list of files or anything that the last build looked at has changed. */
  async isOutdated(): Promise<boolean> {
    const reading = await this.readTsconfigAsItIs().then(JSON.stringify, String);
    return (
      reading !== this.lastReading ||
      (this.reached !== 'nothing' && this.disk.hasChanged()) ||
      (this.reached === 'outputs' && this.outputs.isAnyMissing())
    );
  }

  close(): Promise<void> {
    return this.builder.close();
  }

  private async buildToRecord(
    tsconfig: Tsconfig,
    receive: (outcome: Outcome) => void,
  ): Promise<Computed<LastBuild>> {
    const events: BuildEvent[] = [];
    const outcome = await this.compile(tsconfig, (event) => events.push(event));
    receive(outcome);
    // Late warnings come before the last line.
    await this.close();
    const modules = events.flatMap((it) =>
      it.type === 'compiled' || it.type === 'reused' ? it.path : [],
    );
    return {
      value: { diagnostics: outcome.result.diagnostics, modules },
      dependencies: this.recorder.dependenciesFrom(this.platform.root),
      // Each build is to find a failing store, a program that is built whole, or bad bytes anew.
      isUncacheable:
        !hasPassed(outcome) ||
        events.some(({ type }) => type === 'warning') ||
        this.disk.malformedFiles().length > 0,
    };
  }

  private readTsconfigAsItIs(): Promise<Tsconfig> {
    const { records, tsconfigPath: path, store, flags } = this.settings;
    return readTsconfig(records, { path, cacheDirectory: store.directory }, flags);
  }

  private async readTsconfig(): Promise<Tsconfig> {
    const tsconfig = await this.readTsconfigAsItIs().catch((error: unknown) => {
      this.lastReading = String(error);
      throw error;
    });
    this.lastReading = JSON.stringify(tsconfig);
    if (this.emits(tsconfig)) return tsconfig;
    return { ...tsconfig, styles: { ...tsconfig.styles, compile: false } };
  }

  private emits({ compilerOptions }: Tsconfig): boolean {
    return this.settings.emit && !(compilerOptions as { noEmit?: boolean }).noEmit;
  }

  private async compile(
    tsconfig: Tsconfig,
    listen?: (event: BuildEvent) => void,
  ): Promise<Outcome> {
    const result: BuildResult = await this.builder.build([], { tsconfig }, (event) => {
      if (event.type === 'start') this.reached = 'files';
      this.terminal.event(event);
      listen?.(event);
    });
    const verdict = this.settings.verify
      ? await verify(this.platform.root, tsconfig, result)
      : undefined;
    if (verdict?.differences.length) {
      const onEvent = (event: BuildEvent): void => this.terminal.event(event);
      await this.builder.build([], { tsconfig }, onEvent, { recompute: true });
    }
    if (hasPassed({ result, verdict }) && this.emits(tsconfig)) {
      await this.outputs.write(result.outputs, tsconfig);
      this.reached = 'outputs';
    }
    return { result, verdict };
  }

  private finish(outcome: Outcome, start: number): number {
    report(this.terminal, this.settings, outcome, performance.now() - start);
    if (outcome.result.checked.length > 0) this.codeCache?.save();
    const { reportFile, mode } = this.settings;
    if (reportFile) appendReport(reportFile, outcome.result);
    const isUncached = Object.values(outcome.result.reasons).some((it) => it.kind === 'uncached');
    if (mode !== 'required' || !isUncached) return hasPassed(outcome) ? 0 : 1;
    this.terminal.complain('The build was not cached, and the mode is "required".', 'red');
    return 1;
  }
}

const resultOf = ({ diagnostics, modules }: LastBuild): BuildResult => ({
  ...{ ok: true, outputs: {}, diagnostics, compiled: [], reused: modules },
  ...{ reasons: {}, checked: [], checkReasons: {} },
});

function platformOf(
  root: string,
  disk: Disk,
  { ownsProcess, sassThread }: Launch,
  codeCache: CodeCache | undefined,
): Platform {
  const platform = nodePlatform(root, disk, () => ({
    compileFunction: codeCache?.compileFunction,
  }));
  let isFirstMiss = true;
  return {
    ...platform,
    async open(task) {
      if (ownsProcess && isFirstMiss) await preloadTypeScript(codeCache);
      isFirstMiss = false;
      const backend = await platform.open(task);
      return sassThread
        ? withSassThread(backend, task, (await platform.prepare()).versions, sassThread)
        : backend;
    },
  };
}

/** Names a project in a cache folder. One tsconfig with other compiler options is another project. */
function projectNameOf({ tsconfigPath, flags }: BuildSettings, cacheDirectory: string): string {
  const name = relative(cacheDirectory, tsconfigPath);
  const { compilerOptions, angularCompilerOptions, directory } = flags.overrides;
  const options = { ...compilerOptions, ...angularCompilerOptions };
  if (Object.keys(options).length === 0) return name;
  return `${name} ${JSON.stringify([options, relative(cacheDirectory, directory)])}`;
}
