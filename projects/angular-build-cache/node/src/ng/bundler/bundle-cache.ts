import { locate } from 'angular-build-cache/internal';
import type { BuildOptions, BuildResult } from 'esbuild';
import { normalize } from 'node:path';
import { hashOf } from '../../codec';
import { deferred } from '../deferred';
import { unknownPluginIn, usesTailwind, usesTailwind3 } from '../inputs/tailwind';
import { type BundleInterceptor, isGlobalStyles } from '../internals/bundler-hooks';
import type { ApplicationOptions, BuiltFile, WithFiles } from '../internals/shapes';
import { freeze, thaw } from '../stages/frozen';
import type { StageRecords } from '../stages/stage-records';
import { type Bundled, type BundleJob, bundleKind, stylesKind } from './bundle.kind';
import type { CompiledCode } from './bundle-inputs';
import { BundleKeys } from './bundle-keys';
import { Gate } from './gate';
import { type Foreseen, HeadStart } from './head-start';
import { Observer } from './observer';
import { SheetReads } from './sheet-reads';
import type { BundleWorker } from './workers';

export interface BundleCacheHost {
  readonly application: ApplicationOptions;
  readonly stages: StageRecords;
  readonly require: NodeJS.Require;
  readonly convert: (file: BuiltFile) => BuiltFile;
  /** Has `sheets` hear of PostCSS's runs. It throws if it cannot. */
  watchPostcss(): void;
  /** What the cached compilation gave the CLI, unless it had errors. */
  compiledCode(): CompiledCode | undefined;
  /** Resolves when the CLI has no more work for this thread. */
  readonly lull: Promise<void>;
  /** No other build has run beside this one, so all that was heard is its own. */
  isAlone(): boolean;
}

/** The bundles of one build: of styles, of scripts and workers, and of the compiled modules. */
export class BundleCache {
  readonly sheets: SheetReads;
  /** It resolves only if a miss is likely. */
  readonly foreseen = deferred<Foreseen>();
  private readonly keys: BundleKeys;
  /** Those of bundles with modules. An error at the start of one changes how all load theirs. */
  private readonly compiling: Observer[] = [];

  constructor(private readonly host: BundleCacheHost) {
    this.sheets = new SheetReads(usesTailwind3(host.application));
    this.keys = new BundleKeys(host.application, host.require);
  }

  forStyles(options: BuildOptions): BundleInterceptor {
    const { application } = this.host;
    const plugin = unknownPluginIn(application);
    if (plugin) return this.past(stylesKind, `the PostCSS plugin \`${plugin}\` may read anything`);
    const isGlobal = isGlobalStyles(options);
    const { adapt, bundle } = this.wholly(stylesKind, this.jobFor('styles', options), async () => {
      if (usesTailwind(application)) this.host.watchPostcss();
      // The plain CLI gets to a component's sheet long after the global ones.
      if (!isGlobal) await this.sheets.lentLayers();
    });
    const noted: typeof bundle = (run) => {
      const bundled = bundle(run);
      this.sheets.noteGlobal(bundled);
      return bundled;
    };
    return { adapt, bundle: isGlobal ? noted : bundle };
  }

  /** For polyfills and global scripts. */
  forScripts(options: BuildOptions): BundleInterceptor {
    const obstacle = this.obstacleTo(options);
    return obstacle
      ? this.past(bundleKind, obstacle)
      : this.wholly(bundleKind, this.jobFor('code', options));
  }

  forModules(options: BuildOptions): BundleInterceptor {
    const { stages, convert, lull } = this.host;
    const gate = new Gate();
    const obstacle = this.obstacleTo(options);
    const plain = this.jobFor('code', options);
    const job: BundleJob = {
      ...plain,
      code: gate.reached.promise.then(() => this.codeFor(plain.observer)),
      // Another bundle's errors may show only after this one has started.
      whenToRecord: () =>
        lull.then(() => (this.hasFailedStart() ? 'it failed' : plain.whenToRecord())),
    };
    // The first is the browser's, whose plugin does the compiling.
    const headStart =
      this.compiling.push(job.observer) === 1 && !obstacle
        ? new HeadStart(this.foreseen.promise)
        : undefined;
    const work = (): typeof gate.result.promise => (
      gate.verdict.resolve(undefined),
      gate.result.promise
    );
    return {
      adapt(given) {
        const gated = gate.attachTo(given);
        const options = headStart?.attachTo(gated, () => job.observer.forget()) ?? gated;
        return obstacle ? options : job.observer.attachTo(options);
      },
      async bundle(run, keepsPlugins) {
        if (obstacle) void gate.reached.promise.then(() => stages.past(bundleKind, obstacle, work));
        else
          void stages
            .through(bundleKind, job, work, gate.reached.promise)
            .then(({ output, isHit }) =>
              isHit ? thaw<Partial<BuildResult>>(output, convert) : undefined,
            )
            .catch(() => undefined)
            .then(gate.verdict.resolve);
        try {
          return { result: await (headStart && keepsPlugins ? headStart.before(run) : run()) };
        } finally {
          // A plugin may fail before esbuild gets to either.
          gate.reached.resolve();
          gate.result.resolve(freeze({ errors: ['failed'] }));
        }
      },
    };
  }

  readonly bundleWorker: BundleWorker = async (options, esbuild) => {
    if (options.logLevel !== 'silent') return undefined;
    const job = this.jobFor('code', options);
    const work = async (): Promise<WithFiles> => esbuild.build(job.observer.attachTo(options));
    // The CLI words the errors of its own call.
    return this.replayOr(bundleKind, job, work).then(
      ({ result }) => result as BuildResult,
      () => undefined,
    );
  };

  /** For a bundle that has no record. */
  past(kind: typeof bundleKind, why: string): BundleInterceptor {
    return {
      adapt: (options) => options,
      bundle: async (run) => ({ result: await this.host.stages.past(kind, why, run) }),
    };
  }

  private wholly(
    kind: typeof bundleKind,
    job: BundleJob,
    prepare?: () => Promise<void>,
  ): BundleInterceptor {
    let obstacle: string | undefined;
    const guarded = { ...job, whenToRecord: async () => obstacle ?? job.whenToRecord() };
    return {
      adapt: (options) => job.observer.attachTo(options),
      bundle: (run) =>
        this.replayOr(kind, guarded, async () => {
          await prepare?.().catch(() => (obstacle = 'PostCSS is not as expected'));
          return run();
        }),
    };
  }

  private async replayOr(
    kind: typeof bundleKind,
    job: BundleJob,
    run: () => Promise<WithFiles>,
  ): ReturnType<BundleInterceptor['bundle']> {
    const { stages, convert, application } = this.host;
    let made: WithFiles | undefined;
    const { output, dependencies } = await stages.through(kind, job, async (): Promise<Bundled> =>
      freeze((made = await run())),
    );
    if (made) return { result: made };
    const all = await dependencies;
    // Sass has loaded these.
    const texts =
      application.watch && !(all instanceof Error) ? all.filter(([type]) => type === 'text') : [];
    const sheets = texts.map(([, path]) => normalize(locate(stages.shared.root, path)));
    return { result: thaw(output, convert), watchFiles: [...output.watched!, ...sheets] };
  }

  private jobFor(sort: 'code' | 'styles', options: BuildOptions): BundleJob {
    const { application, isAlone } = this.host;
    return {
      ...{ options, application, sheets: this.sheets, observer: new Observer() },
      key: this.keys.of(sort, options),
      whenToRecord: async () => (isAlone() ? undefined : 'another build ran in the same process'),
    };
  }

  private obstacleTo({ plugins = [], logLevel }: BuildOptions): string | undefined {
    const { application } = this.host;
    const foreign = plugins.find((it) => application.plugins?.includes(it));
    if (foreign) return `the esbuild plugin \`${foreign.name}\` may read anything`;
    // A replay would leave esbuild nothing to start from at the first edit.
    if (application.watch) return 'the build is watching';
    if (application['instrumentForCoverage']) return 'it is instrumented for coverage';
    return logLevel === 'silent' ? undefined : 'esbuild prints to the terminal';
  }

  private hasFailedStart(): boolean {
    return this.compiling.some((it) => it.startResults.some(({ errors }) => errors?.length));
  }

  private codeFor({ startResults }: Observer): CompiledCode | undefined {
    const code = this.host.compiledCode();
    if (!code || this.hasFailedStart()) return undefined;
    // Styles warn in the order that they are done, and esbuild sorts the warnings.
    const warnings = startResults
      .flatMap((it) => it.warnings ?? [])
      .map((it) => this.keys.digest(it));
    return { modules: code.modules, start: hashOf([code.start, ...warnings.sort()].join()) };
  }
}
