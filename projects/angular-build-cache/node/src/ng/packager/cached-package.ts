import { Builder, plainCache } from 'angular-build-cache/internal';
import { dirname, resolve } from 'pathe';
import type { CacheSettings } from '../../command/cache-settings';
import { nodePlatform } from '../../compiler/angular-compiler';
import { NodeDisk } from '../../files/node-disk';
import { workspaceOf } from '../../files/workspace';
import { settingsAround } from '../application';
import type { NgPackagr, PackageListener } from '../internals/ng-packagr';
import type { EntryPointJob } from '../internals/packager-hooks';
import type { BuilderContext } from '../internals/shapes';
import { Reporter } from '../reporter';
import { say } from '../say';
import { StageRecords } from '../stages/stage-records';
import { toolchainOf } from '../stages/toolchain';
import { Trial } from '../trial.kind';
import { EntryPointCompiler } from './entry-point-compiler';
import { nameOfLibrary } from './library-name';
import { PackageBuild } from './package-build';

/**
 * What the builds of one package share: there is one, or one for each edit. They plan and compile
 * in ng-packagr's own thread, which has loaded the compiler already, and waits for each entry point.
 */
export class CachedPackage implements PackageListener {
  readonly root: string;
  private readonly settings: CacheSettings;
  private readonly builder: Builder;
  private readonly compiler: EntryPointCompiler;
  private readonly trial: Trial;
  private packageName = '';
  private running: PackageBuild | undefined;
  private hasBuilt = false;
  private reported: unknown;
  private saving: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly packager: NgPackagr,
    project: string,
    private readonly target: BuilderContext['target'],
  ) {
    const root = (this.root = workspaceOf(dirname(resolve(project))));
    const { store, remote, limits } = (this.settings = settingsAround(project));
    const platform = { ...nodePlatform(root, new NodeDisk()), includePaths: [] };
    const stores = remote ? [store, remote] : [store];
    this.builder = new Builder(platform, plainCache(), stores, limits);
    this.trial = new Trial({ tool: packager, product: 'library' }, store);
    const place = { root, version: packager.version, refusal: this.trial.refusal };
    this.compiler = new EntryPointCompiler(this.builder, place);
  }

  /** Comes first. It throws if this version of ng-packagr is known to compile differently. */
  async admit(): Promise<void> {
    const finding = await this.trial.finding();
    if (finding === 'different') throw new Error(this.trial.refusal);
    this.compiler.mode = this.settings.verify ? 'verified' : finding ? 'cached' : 'trial';
  }

  /** The one that is running. It begins with the first work that is done for it. */
  get build(): PackageBuild {
    return (this.running ??= this.begin());
  }

  async compile(job: EntryPointJob): Promise<void> {
    const [{ build }, start] = [this, performance.now()];
    this.packageName = job.packageName;
    try {
      await this.compiler.compile(job, build);
    } finally {
      build.milliseconds += performance.now() - start;
    }
  }

  async built(): Promise<void> {
    if (await this.end(true)) return;
    throw (this.reported = new Error('A cached stage differs from that of ng-packagr.'));
  }

  async failed(error: unknown): Promise<void> {
    if (error === this.reported) return;
    this.reported = error;
    await this.end(false);
  }

  async close(): Promise<void> {
    await this.saving;
    await this.builder.close();
  }

  private begin(): PackageBuild {
    const { root, settings, packager } = this;
    const reporter = new Reporter(settings, say);
    const tool = { version: `ng-packagr ${packager.version}`, require: packager.require };
    const stages = new StageRecords({
      ...{ root, stores: this.builder.stores, folder: settings.store, verify: settings.verify },
      toolchain: toolchainOf(tool, process.env),
      folders: [],
      warn: reporter.warn,
    });
    return new PackageBuild(reporter, stages, this.hasBuilt);
  }

  private async end(ok: boolean): Promise<boolean> {
    const { build } = this;
    [this.running, this.hasBuilt] = [undefined, true];
    const { compiler, trial } = this;
    if (compiler.mode === 'refused') await trial.conclude('different');
    // A build with errors says too little, and so does one that was not cached.
    if (compiler.mode === 'trial' && ok && build.isAllCached) {
      compiler.mode = 'cached';
      await trial.conclude('equal');
    }
    const name = nameOfLibrary(this.target, this.packageName, this.root);
    const isVerified = await build.end(name, ok);
    this.saving = Promise.allSettled([this.saving, build.stages.save()]);
    return isVerified;
  }
}
