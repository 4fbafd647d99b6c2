import type { BuildResult } from 'angular-build-cache';
import { dirname, resolve } from 'node:path';
import type { CompilerOptions, HostOptions } from '../../node/src/ng/internals/shapes';
import type { CliSide, Compiled, CompileJob } from '../../node/src/ng/protocol';
import type { Session, SessionHost } from '../../node/src/ng/thread/session';
import { Reporter } from '../../node/src/ng/reporter';
import { workspaceOf } from '../../node/src/files/workspace';
import { changesFor, type CliMode } from './own-compilation';
import type { cliApi } from './warm-session';

export type CliApi = typeof cliApi;

export interface CliBuild extends Pick<Compiled, 'files' | 'messages'> {
  lines: string[];
  report: Omit<BuildResult, 'outputs'>;
}

/** The cached compilation of one run of `ng`, without a thread or a bundler. */
export class CachedCli {
  private session: Session | undefined;
  private host!: HostOptions;
  private cli!: CliSide;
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
    const cli: CliSide = {
      changeOptions: (options) =>
        typeof changes === 'function' ? (changes(options) as CompilerOptions) : options,
      bundleStyles: (styles) => Promise.all(styles.map(this.api.build.styleBundler(this.host))),
      bundleWorkers: async (workers) =>
        workers.map((it) => this.host.processWebWorker(it.url, it.containingFile)),
      expectBundling: async () => ({ wantsCode: false }),
      expectEdits: async () => undefined,
      expectCode: async () => undefined,
      warn: async () => undefined,
    };
    const job = (this.job = {
      tsconfig,
      hasServer: !!this.mode.server,
      overrides: typeof changes === 'function' ? undefined : changes,
      fileReplacements: host.fileReplacements ?? {},
      modifiedFiles: [],
    });
    this.cli = cli;
    const compiled = await this.open(workspaceOf(dirname(resolve(tsconfig)))).compile(job);
    const { files, messages, result: report } = compiled;
    const lines: string[] = [];
    new Reporter({ explain: false, hasQuickSizes: false, reportFile: undefined }, (it) =>
      lines.push(it),
    ).compiled(compiled);
    // Only what has changed is handed over.
    for (const { filename, contents } of files) this.files.set(filename, contents);
    const all = [...report.compiled, ...report.reused]
      .map((path) => resolve(tsconfig, '..', path))
      .filter((filename) => this.files.has(filename))
      .map((filename) => ({ filename, contents: this.files.get(filename)! }));
    return { files: all, messages, lines, report };
  }

  /** As the thread does when `ng` starts, before the CLI asks for anything. */
  beginAhead(root: string, ...command: string[]): this {
    this.open(root).beginAhead(command);
    return this;
  }

  /** Computes the records of the last compilation anew. */
  async mend(): Promise<void> {
    await this.session!.mend(this.job);
  }

  async close(): Promise<void> {
    await this.session?.close();
  }

  private open(root: string): Session {
    const cli = new Proxy(
      {},
      { get: (_, name: keyof CliSide) => this.cli[name] },
    ) as SessionHost['cli'];
    return (this.session ??= this.api.warmSession(
      { cli, env: { ANGULAR_BUILD_CACHE_DIR: this.dir } },
      root,
    ));
  }
}
