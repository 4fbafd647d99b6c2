import { type CliMessage, type EsbuildMessage, messageOf } from 'angular-build-cache/internal';
import { hashOf } from '../codec';
import type { CompiledCode } from './bundler/bundle-inputs';
import { Bundles } from './bundles';
import type { AngularBuild } from './internals/angular-build';
import {
  type AngularCompilation,
  type CompilationRequest,
  type CompilerOptions,
  type Configuration,
  type Diagnosis,
  DiagnosticModes,
  type EmittedFile,
  type HostOptions,
  type Initialization,
  type OptionChanges,
} from './internals/shapes';
import type { CompilerThread } from './compiler-thread';
import type { Compiled, CompileJob, CompileSummary, CliSide } from './protocol';
import { say, sayNotCached } from './say';
import type { Trial } from './trial.kind';
import { differencesFrom, verify } from './verify';

/** The build that a compilation is a part of. */
export interface CompilationHost
  extends
    Pick<CompileJob, 'isUndisturbed'>,
    Pick<CliSide, 'warn' | 'expectBundling' | 'expectEdits' | 'expectCode'> {
  /** No rebuild will follow. */
  readonly isLastBuild?: boolean;
  compiled(summary: CompileSummary, tsconfig: string): void;
  /** Each call has the CLI bundle a worker, and gives the name of that bundle. */
  bundleWorkers(calls: (() => string)[]): Promise<string[]>;
  trialFor(tsconfig: string, product: string): Trial;
  onClose(): void;
}

const BUILD_TYPES = ['application', 'library'];

/** The compiler options by which the CLI decides how esbuild gets a module. */
const LOADING_OPTIONS = [
  'allowJs',
  'isolatedModules',
  'sourceMap',
  'inlineSourceMap',
  '_useTypeScriptTranspilation',
];

/** Takes the place of the CLI's compilation, and hands a build over to that on any failure. */
export class CachedCompilation implements AngularCompilation {
  /** What the last compilation handed over, unless it had errors or was the CLI's own. */
  code: CompiledCode | undefined;
  private readonly bundles = new Bundles();
  private current: { host: HostOptions; changes: OptionChanges } | undefined;
  private last: Pick<Compiled, 'files' | 'messages'> = { files: [], messages: [] };
  /** The CLI's compilation, while it stands in, and how many builds in a row it has done. */
  private own: AngularCompilation | undefined;
  private ownBuilds = 0;
  /** What that emitted for a trial, which it will not emit again. */
  private ownFiles: readonly EmittedFile[] | undefined;
  private result: CompileSummary['result'] | undefined;

  constructor(
    build: AngularBuild,
    private readonly thread: CompilerThread,
    private readonly request: CompilationRequest,
    private readonly host: CompilationHost,
  ) {
    thread.connect({
      changeOptions: (options) => {
        const { changes } = this.current!;
        return typeof changes === 'function' ? (changes(options) as CompilerOptions) : options;
      },
      bundleStyles: (styles) => Promise.all(styles.map(build.styleBundler(this.current!.host))),
      bundleWorkers: (workers) =>
        host.bundleWorkers(
          workers.map((it) => () => this.current!.host.processWebWorker(it.url, it.containingFile)),
        ),
      expectBundling: (expectation) => host.expectBundling(expectation),
      expectEdits: (paths) => host.expectEdits(paths),
      expectCode: (path, text) => host.expectCode(path, text),
      warn: (message) => host.warn(message),
    });
  }

  async initialize(
    tsconfig: string,
    givenHost: HostOptions,
    givenChanges: OptionChanges,
    buildType = 'application',
  ): Promise<Initialization> {
    const [host, changes] = [this.bundles.hostFor(givenHost), once(givenChanges)];
    this.current = { host, changes };
    this.code = this.ownFiles = undefined;
    // The cause may pass, as a switch of branch does. While it lasts, the tries grow rarer.
    if (Number.isInteger(Math.log2(this.ownBuilds || 1))) {
      try {
        if (!BUILD_TYPES.includes(buildType)) throw new Error(`it builds a ${buildType}`);
        return await this.compile(tsconfig, host, changes, buildType);
      } catch (error) {
        if (!this.own) sayNotCached(error);
      }
    }
    this.ownBuilds++;
    this.own ??= await this.request.createOwn();
    return this.own.initialize(tsconfig, host, changes, buildType);
  }

  async emitAffectedFiles(): Promise<Iterable<EmittedFile>> {
    return this.ownFiles ?? this.own?.emitAffectedFiles() ?? this.last.files;
  }

  async diagnoseFiles(modes: number = DiagnosticModes.All): Promise<Diagnosis> {
    if (this.own) return this.own.diagnoseFiles(modes);
    const modeOf = ({ stage }: CliMessage): number =>
      stage === 'syntax' ? DiagnosticModes.Syntactic : DiagnosticModes.Semantic;
    const asked = this.last.messages.filter((it) => modes & modeOf(it));
    const of = (severity: CliMessage['severity']): EsbuildMessage[] =>
      asked.filter((it) => it.severity === severity).map(({ content }) => content);
    return { errors: of('error'), warnings: of('warning') };
  }

  /** The planner finds the edits by itself. */
  async update(files: ReadonlySet<string>): Promise<void> {
    await this.own?.update?.(files);
  }

  /** For a rebuild that has not asked for a compilation. Absent while the CLI's own stands in. */
  get unchanged(): CompileSummary | undefined {
    if (this.own || !this.result) return undefined;
    const reused = [...this.result.compiled, ...this.result.reused];
    const nothing = { compiled: [], checked: [], reasons: {}, checkReasons: {} };
    return { result: { ...this.result, ...nothing, reused }, milliseconds: 0 };
  }

  readConfiguration(tsconfig: string): Promise<Configuration> {
    return this.thread.readConfiguration(tsconfig);
  }

  warmUp(): void {
    if (!this.own) this.thread.warmUp();
  }

  async close(): Promise<void> {
    this.host.onClose();
    await Promise.all([this.thread.close(), this.own?.close?.()]);
  }

  private async compile(
    tsconfig: string,
    host: HostOptions,
    changes: OptionChanges,
    buildType: string,
  ): Promise<Initialization> {
    const trial = this.host.trialFor(tsconfig, buildType);
    const finding = await trial.finding();
    if (finding === 'different') throw new Error(trial.refusal);
    const job: CompileJob = {
      tsconfig,
      ...(buildType === 'library' && { isLibrary: true }),
      isOnTrial: !finding,
      hasServer: this.request.hasServer,
      overrides: typeof changes === 'function' ? undefined : changes,
      fileReplacements: host.fileReplacements ?? {},
      modifiedFiles: [...(host.modifiedFiles ?? [])],
      isUndisturbed: this.host.isUndisturbed,
      followsOwn: !!this.own,
    };
    const compiled = await this.thread.compile(job);
    await this.own?.close?.();
    [this.own, this.ownBuilds] = [undefined, 0];
    // Without the files that an earlier compilation has parsed.
    const clean = { ...host, modifiedFiles: undefined, sourceFileCache: undefined };
    const start = (own: AngularCompilation): Promise<Initialization> =>
      own.initialize(tsconfig, clean, changes, buildType);
    if (job.isOnTrial && !compiled.isToBeVerified) {
      const instead = await this.putOnTrial(compiled, trial, start);
      if (instead) return instead;
    }
    this.host.compiled(compiled, tsconfig);
    [this.last, this.result] = [compiled, compiled.result];
    if (compiled.isToBeVerified) {
      const own = await this.request.createOwn();
      this.last = await verify(compiled, own, () => start(own));
      if (this.last !== compiled)
        await this.thread.mend(job).then(
          () => say('verify: the records were replaced'),
          (error: unknown) => say(`verify: the records could not be replaced: ${messageOf(error)}`),
        );
    }
    this.code = compiled.result.ok ? codeOf(compiled) : undefined;
    // The compiler's heap is the build's largest, and the bundler's is still to come. A build of hits
    // has no such heap, and may be done before the polyfills' bundle asks the thread for the tsconfig.
    const hasRunCompiler = compiled.result.checked.length + compiled.result.compiled.length > 0;
    if (this.host.isLastBuild && hasRunCompiler) void this.thread.close();
    return compiled.initialization;
  }

  /** On a difference, the CLI's compilation takes over as it stands, and its start is given. */
  private async putOnTrial(
    compiled: Compiled,
    trial: Trial,
    start: (own: AngularCompilation) => Promise<Initialization>,
  ): Promise<Initialization | undefined> {
    const own = await this.request.createOwn();
    try {
      const initialization = await start(own);
      const files = [...(await own.emitAffectedFiles())];
      const emitted = { emitAffectedFiles: () => files, diagnoseFiles: () => own.diagnoseFiles() };
      if ((await differencesFrom(emitted, compiled)).length === 0) {
        // A build with errors says too little.
        if (compiled.result.ok) await trial.conclude('equal');
        return undefined;
      }
      await trial.conclude('different');
      sayNotCached(trial.refusal);
      [this.own, this.ownFiles, this.ownBuilds] = [own, files, 1];
      return initialization;
    } finally {
      if (this.own !== own) await own.close?.();
    }
  }
}

function codeOf({ files, initialization: { compilerOptions } }: Compiled): CompiledCode {
  return {
    modules: new Map(files.map(({ filename, contents }) => [filename, contents])),
    start: hashOf(LOADING_OPTIONS.map((name) => !!compilerOptions[name]).join()),
  };
}

/** The CLI's function also adds warnings to the build, so it runs only once for the same options. */
function once(changes: OptionChanges): OptionChanges {
  if (typeof changes !== 'function') return changes;
  let last: { given: string; changed: CompilerOptions } | undefined;
  return (options: CompilerOptions) => {
    const given = JSON.stringify(options);
    if (last?.given !== given) last = { given, changed: changes(options) as CompilerOptions };
    return last.changed;
  };
}
