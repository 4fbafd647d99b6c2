import {
  Builder,
  type BuildEvent,
  type BuildResult,
  type Disk,
  type InputLimits,
  plainCache,
  type Platform,
  type Tsconfig,
} from 'angular-build-cache/internal';
import { dirname, relative } from 'pathe';
import { nodePlatform } from '../../compiler/angular-compiler';
import { NodeDisk } from '../../files/node-disk';
import { appendReport, type CacheSettings } from '../cache-settings';
import type { Launch } from '../launch';
import { forAnyKeys } from '../notes';
import { hasPassed, type Outcome, report, type ReportSettings } from '../report';
import type { Terminal } from '../terminal';
import { type ProjectFlags, TsconfigReader } from '../tsconfig-reader';
import { importTypeScriptByRequire } from '../typescript-import';
import { LastBuild } from './last-build';
import { OutputWriter } from './output-writer';
import { TrackedDisk } from './tracked-disk';
import { TrackedStore } from './tracked-store';
import { verify } from './verify';
import { withSassThread } from './with-sass-thread';

export interface BuildSettings extends CacheSettings, ReportSettings {
  readonly tsconfigPath: string;
  readonly flags: ProjectFlags;
  readonly limits: InputLimits;
  readonly emit: boolean;
  readonly launch: Launch;
}

/** Builds a project on disk and reports on the terminal: once, or each time that it changes. */
export class BuildSession {
  private readonly disk = new NodeDisk();
  private readonly platform: Platform;
  private readonly builder: Builder;
  private readonly tsconfig: TsconfigReader;
  private readonly outputs: OutputWriter;
  private readonly lastBuild: LastBuild;
  /** The tsconfig as the last build read it, or why it could not. */
  private lastReading: string | undefined;
  /** How far the last build got. A change to what it did not reach cannot mend it. */
  private reached: 'nothing' | 'files' | 'outputs' = 'nothing';

  constructor(
    private readonly settings: BuildSettings,
    private readonly terminal: Terminal,
  ) {
    const { tsconfigPath, flags, store, remote, limits, emit } = settings;
    const root = dirname(tsconfigPath);
    const [disk, local] = [new TrackedDisk(this.disk, root), new TrackedStore(store)];
    const name = projectNameOf(settings);
    this.platform = platformOf(root, disk, settings.launch);
    this.builder = new Builder(
      this.platform,
      plainCache(),
      remote ? [local, remote] : [local],
      limits,
    );
    this.tsconfig = new TsconfigReader(tsconfigPath, store, name, flags);
    this.outputs = new OutputWriter(root, forAnyKeys(local), name);
    this.lastBuild = new LastBuild(store, `${emit ? 'emit' : 'check'} ${name}`, disk, local);
  }

  /** The only build of this session. Resolves to the exit code. */
  async buildOnce(): Promise<number> {
    const { settings, platform, lastBuild } = this;
    const start = performance.now();
    const tsconfig = await this.readTsconfig();
    const { versions } = await platform.prepare();
    const { launch, limits } = settings;
    const setting = [
      launch.codeVersion,
      versions,
      limits,
      platform.root,
      platform.includePaths,
      tsconfig,
    ];

    // Only planning can tell which records a shared cache lacks.
    if (!settings.verify && !settings.remote?.writable) {
      const result = await lastBuild.recall(setting, limits.maxModuleBytes);
      if (result && (!this.emits(tsconfig) || (await this.outputs.areIntact()))) {
        return this.finish({ result }, start);
      }
    }

    const events: BuildEvent[] = [];
    const outcome = await this.compile(tsconfig, (event) => events.push(event));
    // Late warnings come before the last line.
    await this.close();
    // A store that fails, or a program that is built whole, is to be reported by each build.
    if (hasPassed(outcome) && !events.some(({ type }) => type === 'warning')) {
      const modules = events.flatMap((it) =>
        it.type === 'compiled' || it.type === 'reused' ? it.path : [],
      );
      await lastBuild.remember(setting, outcome.result, modules);
    }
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
    const reading = await this.tsconfig.read().then(JSON.stringify, String);
    return (
      reading !== this.lastReading ||
      (this.reached !== 'nothing' && this.disk.hasChanged()) ||
      (this.reached === 'outputs' && this.outputs.isAnyMissing())
    );
  }

  close(): Promise<void> {
    return this.builder.close();
  }

  private async readTsconfig(): Promise<Tsconfig> {
    const tsconfig = await this.tsconfig.read().catch((error: unknown) => {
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
    if (hasPassed({ result, verdict }) && this.emits(tsconfig)) {
      await this.outputs.write(result.outputs, tsconfig);
      this.reached = 'outputs';
    }
    return { result, verdict };
  }

  private finish(outcome: Outcome, start: number): number {
    report(this.terminal, this.settings, outcome, performance.now() - start);
    if (this.settings.reportFile) appendReport(this.settings.reportFile, outcome.result);
    return hasPassed(outcome) ? 0 : 1;
  }
}

function platformOf(root: string, disk: Disk, { ownsProcess, sassThread }: Launch): Platform {
  const platform = nodePlatform(root, disk);
  let isFirstMiss = true;
  return {
    ...platform,
    async open(task) {
      if (ownsProcess && isFirstMiss) importTypeScriptByRequire();
      isFirstMiss = false;
      const backend = await platform.open(task);
      return sassThread
        ? withSassThread(backend, task, (await platform.prepare()).versions, sassThread)
        : backend;
    },
  };
}

/** Names a project's notes. One tsconfig with other compiler options is another project. */
function projectNameOf({ cacheDirectory, tsconfigPath, flags }: BuildSettings): string {
  const name = relative(cacheDirectory, tsconfigPath);
  const { compilerOptions, angularCompilerOptions, directory } = flags.overrides;
  const options = { ...compilerOptions, ...angularCompilerOptions };
  if (Object.keys(options).length === 0) return name;
  return `${name} ${JSON.stringify([options, relative(cacheDirectory, directory)])}`;
}
