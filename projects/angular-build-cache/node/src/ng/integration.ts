import type { CacheSettings } from '../command/cache-settings';
import { Application, settingsAround } from './application';
import { CachedBuild } from './cached-build';
import { CachedCompilation, type CompilationHost } from './cached-compilation';
import { startThreadAhead, takeThread } from './compiler-thread';
import type { AngularBuild } from './internals/angular-build';
import type {
  AngularCompilation,
  BuildJob,
  CompilationRequest,
  Execution,
} from './internals/shapes';
import { Reporter } from './reporter';
import { say } from './say';
import { assertSharedCompiler } from './shared-compiler';
import { StageHooks } from './stage-hooks';
import { Tally } from './stages/tally';
import { Trial } from './trial.kind';

type BuildHost = Omit<CompilationHost, 'trialFor'>;

/** Long enough for the dev server to start, which should not share the processor with a warm-up. */
const WARM_UP_DELAY_MILLISECONDS = 1000;

/** The cache's part in the builds that one copy of `@angular/build` runs. */
export class Integration {
  private readonly hooks: StageHooks;
  private readonly compilations = new Set<CachedCompilation>();
  private readonly running = new Set<CachedBuild>();
  /** By the builder's options, which a rebuild has in common with the first build. */
  private readonly applications = new WeakMap<object, Application>();

  constructor(private readonly build: AngularBuild) {
    assertSharedCompiler(build);
    startThreadAhead(build.directory);
    this.hooks = new StageHooks(build, () => this.current());
  }

  async run(job: BuildJob): Promise<Execution> {
    const application = this.applications.get(job.options) ?? new Application(this.build, job);
    this.applications.set(job.options, application);
    const trial = this.trialOf(job.isLibrary ? 'library' : 'application', application.settings);
    // The compilation says why.
    if ((await trial.finding()) === 'different') return job.run(job.context);
    if (job.isLibrary) this.hooks.hookLibraries();
    const build = new CachedBuild(application, job, this.hooks);
    this.hooks.faults.forEach((fault, stage) => build.stages.tally.explain(stage, '', fault));
    this.running.add(build);
    if (this.running.size > 1) this.running.forEach((it) => (it.isAlone = false));
    try {
      return await build.run();
    } finally {
      this.running.delete(build);
    }
  }

  createCompilation(request: CompilationRequest): AngularCompilation {
    const thread = takeThread(this.build.directory);
    const candidate = this.current()?.application;
    const application = candidate?.compilation ? undefined : candidate;
    let settings = application?.settings;
    const settingsOf = (tsconfig: string): CacheSettings => (settings ??= settingsAround(tsconfig));
    const host = application ? this.hostIn(application) : hostOfItsOwn(settingsOf);
    const compilation = new CachedCompilation(this.build, thread, request, {
      ...host,
      trialFor: (tsconfig, product) => this.trialOf(product, settingsOf(tsconfig)),
      onClose: () => (this.compilations.delete(compilation), host.onClose()),
    });
    if (application) application.compilation = compilation;
    this.compilations.add(compilation);
    return compilation;
  }

  warmUp(): void {
    setTimeout(
      () => this.compilations.forEach((it) => it.warmUp()),
      WARM_UP_DELAY_MILLISECONDS,
    ).unref();
  }

  private trialOf(product: string, { store }: CacheSettings): Trial {
    return new Trial({ tool: this.build, product }, store);
  }

  private current(): CachedBuild | undefined {
    const [build] = this.running;
    return build?.isAlone ? build : undefined;
  }

  private hostIn(application: Application): BuildHost {
    let last: CachedBuild | undefined;
    // A store may warn after its build has ended.
    const build = (): CachedBuild =>
      (last = [...this.running].find((it) => it.application === application) ?? last!);
    return {
      isUndisturbed: build().job.context.builder?.builderName.startsWith('@angular/build:'),
      isLastBuild: !build().job.options.watch && !build().job.isLibrary,
      compiled: (summary) => build().compiled(summary),
      warn: (message) => build().reporter.warn(message),
      expectBundling: (expectation) => build().expectBundling(expectation),
      expectEdits: (paths) => build().expectEdits(paths),
      expectCode: (path, text) => build().expectCode(path, text),
      bundleWorkers: (calls) => application.workers.bundle(calls, build().bundles.bundleWorker),
      onClose: () => void (build().job.options.watch && application.close()),
    };
  }
}

/** For a compilation that another builder made, or that is one of several at once. */
function hostOfItsOwn(settingsOf: (tsconfig: string) => CacheSettings): BuildHost {
  let reporter: Reporter | undefined;
  return {
    compiled(summary, tsconfig) {
      reporter ??= new Reporter(settingsOf(tsconfig), say);
      reporter.compiled(summary);
      reporter.ended(summary, { project: '', configuration: '' }, new Tally());
    },
    warn: (message) => say(`warning: ${message}`),
    expectBundling: () => ({ wantsCode: false }),
    expectEdits: () => undefined,
    expectCode: () => undefined,
    bundleWorkers: async (calls) => calls.map((call) => call()),
    onClose: () => undefined,
  };
}
