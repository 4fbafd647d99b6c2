import { availableParallelism } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import { normalize, resolve } from 'pathe';
import { LocalRecords } from '../store/local-records';
import type { Application } from './application';
import { BundleCache } from './bundler/bundle-cache';
import { bundleKind, stylesKind } from './bundler/bundle.kind';
import { withRoomForEsbuild } from './bundler/heap-growth';
import { likelyCodeOf } from './bundler/likely-code';
import { deferred } from './deferred';
import { SideEffects } from './bundler/side-effects';
import type { MeasureSizes, PrintSizes } from './internals/output-hooks';
import type { BuildJob, BuiltFile, Execution } from './internals/shapes';
import type { Transformer } from './internals/source-hooks';
import type { CompileSummary, Expectation } from './protocol';
import { Reporter } from './reporter';
import { say } from './say';
import { SizesHeadStart } from './sizes/sizes-head-start';
import { TransferSizes } from './sizes/transfer-sizes';
import { EarlyTransforms } from './stages/early-transforms';
import { StageRecords } from './stages/stage-records';
import { transformKind, transformNamespaceOf } from './stages/transform.kind';

/** How long a server's start may wait for a slow store. */
const MAX_SAVING_MILLISECONDS = 2000;

/** What a build takes from the hooks in the CLI. One that could not be put in is absent, or throws. */
export interface BuildTools {
  readonly require: NodeJS.Require;
  convert(file: BuiltFile): BuiltFile;
  watchPostcss(): void;
  writeBeside: ((execution: Execution, ready: Promise<void>) => void) | undefined;
}

/** One build or rebuild of an application, with its stages cached. */
export class CachedBuild {
  readonly reporter: Reporter;
  readonly stages: StageRecords;
  readonly bundles: BundleCache;
  readonly sideEffects: SideEffects;
  /** Once another has run beside it, there is no telling which of them a stage works for. */
  isAlone = true;
  transformer: Transformer | undefined;
  private summary: CompileSummary | undefined;
  private sizes: TransferSizes | undefined;
  private earlyTransforms: EarlyTransforms | undefined;
  private readonly sizesHeadStart: SizesHeadStart | undefined;
  private readonly lull = deferred<void>();

  constructor(
    readonly application: Application,
    readonly job: BuildJob,
    private readonly tools: BuildTools,
  ) {
    const { settings, stores, toolchain } = application;
    const { options } = job;
    const root = normalize(options.workspaceRoot);
    this.reporter = new Reporter(settings, say);
    this.stages = new StageRecords({
      ...{ root, stores, toolchain, folder: settings.store, verify: settings.verify },
      folders: (options.stylePreprocessorOptions?.includePaths ?? []).map((it) =>
        resolve(root, it),
      ),
      warn: this.reporter.warn,
    });
    const { store, verify, hasQuickSizes } = settings;
    if (!options.watch && !options.jsonLogs && !options.quiet && !verify && !hasQuickSizes) {
      const local = new LocalRecords(store, store.keyring);
      this.sizesHeadStart = new SizesHeadStart(local, application.name, root);
    }
    this.sideEffects = new SideEffects(this.stages.shared.snapshot);
    this.bundles = new BundleCache({
      ...{ ...tools, application: options, stages: this.stages, lull: this.lull.promise },
      compiledCode: () => application.compilation?.code,
      isAlone: () => this.isAlone,
    });
  }

  async run(): Promise<Execution> {
    const { options, context, isRebuild } = this.job;
    if (!isRebuild) this.stages.preload(stylesKind);
    const run = (): Promise<Execution> => this.job.run(context);
    const running = options.watch ? run() : withRoomForEsbuild(run);
    const execution = await running
      .finally(() => this.earlyTransforms?.stop())
      .catch((error: unknown) => {
        this.lull.resolve();
        this.sizesHeadStart?.close();
        throw error;
      });
    const ready = this.finish(execution);
    // Only this builder is known to write the files next.
    const isWritten =
      context.builder?.builderName.endsWith(':application') && execution.errors.length === 0;
    const { writeBeside } = this.tools;
    if (writeBeside && isWritten && !options.watch && !this.application.settings.verify)
      writeBeside(execution, ready);
    else await ready;
    return execution;
  }

  /** The compiler has met a miss, so the bundle will most likely be one too. */
  expectBundling(expectation: Expectation): { wantsCode: boolean } {
    if (this.job.isRebuild) return { wantsCode: false };
    const { stages, transformer } = this;
    if (transformer) stages.preload(transformKind, transformNamespaceOf(transformer.options));
    // The edited module will be a miss there too, and the thread for it takes a second to start.
    if (expectation.areTranspiled && transformer?.options.advancedOptimizations) {
      transformer.begin('warm-up.js', 'export class A {}', true).catch(() => undefined);
      this.earlyTransforms = new EarlyTransforms(stages, transformer);
    }
    const codeOf = likelyCodeOf(expectation, this, transformer?.options);
    // The compiler leaves one of two cores. Brotli has it first, as esbuild's head start adds to its work.
    const turn = availableParallelism() > 2 ? undefined : this.sizesHeadStart?.idle();
    const foreseen = { packages: expectation.packages, codeOf };
    void Promise.resolve(turn).then(() => this.bundles.foreseen.resolve(foreseen));
    return { wantsCode: !!this.earlyTransforms };
  }

  expectEdits(paths: readonly string[]): void {
    this.sizesHeadStart?.expectEdits(paths).catch(() => undefined);
  }

  expectCode(path: string, text: string): void {
    this.earlyTransforms?.add({ path, text, hasSideEffects: this.sideEffects.guess(path) });
  }

  compiled(summary: CompileSummary): void {
    this.earlyTransforms?.stop();
    this.reporter.compiled((this.summary = summary));
  }

  beginSizes(files: readonly BuiltFile[], measure: MeasureSizes): PrintSizes {
    const { options, isRebuild } = this.job;
    this.sizesHeadStart?.stop();
    this.sizes = new TransferSizes(
      this.stages,
      files,
      measure,
      this.application.settings.hasQuickSizes,
      this.sizesHeadStart,
    );
    // A rebuild prints only the files that changed.
    if (!options.jsonLogs && !options.quiet && !isRebuild) this.sizes.startAhead();
    return this.sizes.print;
  }

  /** A replayed bundle transforms no file, but the next edit will: `prune` must keep those records. */
  private keepTransforms(): void {
    const { stages, transformer } = this;
    if (transformer && stages.tally.stages[bundleKind.name]?.misses === 0)
      stages.useAll(transformKind, transformNamespaceOf(transformer.options));
  }

  private async finish(execution: Execution): Promise<void> {
    const { stages, application } = this;
    // The large records are made and written while Brotli works.
    await this.sizes?.started();
    this.lull.resolve();
    this.keepTransforms();
    const saving = Promise.all([stages.save(), this.sizes?.remember()]);
    await this.sizes?.fillIn(execution.logs);
    this.sizesHeadStart?.close();
    await stages.settle();
    for (const difference of stages.differences) say(`verify: ${difference}, and was replaced`);
    if (stages.differences.length > 0)
      execution.addError('A cached stage differs from that of the Angular CLI.');
    const summary = this.summary ?? application.compilation?.unchanged;
    if (summary) this.reporter.ended(summary, application.name, stages.tally);
    const saved = saving.then(() => stages.save());
    // Nx, for one, ends the process as soon as a build is done.
    if (!this.job.options.watch) await saved.then(() => application.close());
    // A signal may end a server at any time, and most of its records are from its first build.
    else if (!this.job.isRebuild && stages.hasRecorded)
      await Promise.race([saved, delay(MAX_SAVING_MILLISECONDS, undefined, { ref: false })]);
  }
}
