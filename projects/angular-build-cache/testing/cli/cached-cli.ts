import type { BuildResult } from 'angular-build-cache';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { CompilerOptions, HostOptions } from '../../node/src/ng/internals/shapes';
import type { CliSide, Compiled, CompileJob } from '../../node/src/ng/protocol';
import type { Session, SessionHost } from '../../node/src/ng/thread/session';
import { changesFor, type CliMode } from './own-compilation';
import type { cliApi } from './warm-session';

export type CliApi = typeof cliApi;

export interface CliBuild extends Pick<Compiled, 'files' | 'messages' | 'lines'> {
  report: Omit<BuildResult, 'outputs'>;
}

/** The cached compilation of one run of `ng`, without a thread or a bundler. */
export class CachedCli {
  private session: Session | undefined;
  private host!: HostOptions;
  private job!: CompileJob;
  private readonly files = new Map<string, string>();

  constructor(
    private readonly api: CliApi,
    private readonly dir: string,
    private readonly mode: CliMode,
  ) {}

  async compile(tsconfig: string, host: HostOptions): Promise<CliBuild> {
    this.host = host;
    const changes = changesFor(this.mode);
    const reportFile = `${this.dir}.jsonl`;
    const cli: CliSide = {
      changeOptions: (options) =>
        typeof changes === 'function' ? (changes(options) as CompilerOptions) : options,
      bundleStyles: (styles) => Promise.all(styles.map(this.api.build.styleBundler(this.host))),
      bundleWorkers: (workers) =>
        workers.map((it) => this.host.processWebWorker(it.url, it.containingFile)),
      stateOf: async () => null,
      warn: async () => undefined,
    };
    const job = (this.job = {
      tsconfig,
      overrides: typeof changes === 'function' ? undefined : changes,
      fileReplacements: host.fileReplacements ?? {},
      modifiedFiles: [],
    });
    this.session ??= this.api.warmSession(
      {
        hasServer: !!this.mode.server,
        cli: cli as unknown as SessionHost['cli'],
        env: { ANGULAR_BUILD_CACHE_DIR: this.dir, ANGULAR_BUILD_CACHE_REPORT: reportFile },
      },
      job,
    );
    const { files, messages, lines } = await this.session.compile(job);
    const report = JSON.parse(readFileSync(reportFile, 'utf8').trim().split('\n').at(-1)!);
    // Only what has changed is handed over.
    for (const { filename, contents } of files) this.files.set(filename, contents);
    const all = [...report.compiled, ...report.reused]
      .map((path) => resolve(tsconfig, '..', path))
      .filter((filename) => this.files.has(filename))
      .map((filename) => ({ filename, contents: this.files.get(filename)! }));
    return { files: all, messages, lines, report };
  }

  /** Computes the records of the last compilation anew. */
  async mend(): Promise<void> {
    await this.session!.mend(this.job);
  }

  async close(): Promise<void> {
    await this.session?.close();
  }
}
