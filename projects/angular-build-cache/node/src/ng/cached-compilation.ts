import { type CliMessage, type EsbuildMessage, messageOf } from 'angular-build-cache/internal';
import { Bundles } from './bundles';
import type { AngularBuild } from './cli-internals';
import {
  type AngularCompilation,
  type CompilationRequest,
  type CompilerOptions,
  type Diagnosis,
  DiagnosticModes,
  type EmittedFile,
  type HostOptions,
  type Initialization,
  type OptionChanges,
} from './cli-shapes';
import { CompilerThread } from './compiler-thread';
import type { Compiled, CompileJob } from './protocol';
import { say, sayNotCached } from './say';
import type { StageCache } from './stages/stage';
import { verify } from './verify';

/** Takes the place of the CLI's compilation, and hands a build over to that on any failure. */
export class CachedCompilation implements AngularCompilation {
  private readonly thread: CompilerThread;
  private readonly bundles = new Bundles();
  private current: { host: HostOptions; changes: OptionChanges } | undefined;
  private last: Pick<Compiled, 'files' | 'messages'> = { files: [], messages: [] };
  /** The CLI's compilation, while it stands in, and how many builds in a row it has done. */
  private own: AngularCompilation | undefined;
  private ownBuilds = 0;

  constructor(
    build: AngularBuild,
    private readonly request: CompilationRequest,
    private readonly onClose: () => void,
  ) {
    this.thread = new CompilerThread(
      { directory: build.directory, hasServer: request.hasServer },
      {
        changeOptions: (options) => {
          const { changes } = this.current!;
          return typeof changes === 'function' ? (changes(options) as CompilerOptions) : options;
        },
        bundleStyles: (styles) => Promise.all(styles.map(build.styleBundler(this.current!.host))),
        bundleWorkers: (workers) =>
          workers.map((it) => this.current!.host.processWebWorker(it.url, it.containingFile)),
        warn: (message) => say(`warning: ${message}`),
      },
    );
  }

  get stages(): StageCache | undefined {
    return this.own ? undefined : this.thread;
  }

  async initialize(
    tsconfig: string,
    givenHost: HostOptions,
    givenChanges: OptionChanges,
    buildType = 'application',
  ): Promise<Initialization> {
    const [host, changes] = [this.bundles.hostFor(givenHost), once(givenChanges)];
    this.current = { host, changes };
    // The cause may pass, as a switch of branch does. While it lasts, the tries grow rarer.
    if (Number.isInteger(Math.log2(this.ownBuilds || 1))) {
      try {
        if (buildType !== 'application') throw new Error(`it builds a ${buildType}`);
        return await this.compile(tsconfig, host, changes);
      } catch (error) {
        if (!this.own) sayNotCached(error);
      }
    }
    this.ownBuilds++;
    this.own ??= await this.request.createOwn();
    return this.own.initialize(tsconfig, host, changes, buildType);
  }

  async emitAffectedFiles(): Promise<Iterable<EmittedFile>> {
    return this.own?.emitAffectedFiles() ?? this.last.files;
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

  warmUp(): void {
    if (!this.own) this.thread.warmUp();
  }

  async close(): Promise<void> {
    this.onClose();
    await Promise.all([this.thread.close(), this.own?.close?.()]);
  }

  private async compile(
    tsconfig: string,
    host: HostOptions,
    changes: OptionChanges,
  ): Promise<Initialization> {
    const job: CompileJob = {
      tsconfig,
      overrides: typeof changes === 'function' ? undefined : changes,
      fileReplacements: host.fileReplacements ?? {},
      modifiedFiles: [...(host.modifiedFiles ?? [])],
      followsOwn: !!this.own,
    };
    const compiled = await this.thread.compile(job);
    await this.own?.close?.();
    [this.own, this.ownBuilds] = [undefined, 0];
    compiled.lines.forEach(say);
    this.last = compiled;
    if (compiled.isToBeVerified) {
      const own = await this.request.createOwn();
      // Without the files that an earlier compilation has parsed.
      const clean = { ...host, modifiedFiles: undefined, sourceFileCache: undefined };
      this.last = await verify(compiled, own, () => own.initialize(tsconfig, clean, changes));
      if (this.last !== compiled)
        await this.thread.mend(job).then(
          () => say('verify: the records were replaced'),
          (error: unknown) => say(`verify: the records could not be replaced: ${messageOf(error)}`),
        );
    }
    return compiled.initialization;
  }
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
