import { type BuildCacheFeature, type BuildResult, ɵcompilerFeature } from 'angular-build-cache';
import { dirname, relative } from 'pathe';
import { nodePlatform } from '../angular-compiler';
import { type BuildCache, createBuildCache } from '../create-build-cache';
import { DiskStore, withDiskStore } from '../disk-store';
import { NodeDisk } from '../node-disk';
import { OutputWriter } from './output-writer';
import { onOneLine, plural, type Terminal } from './terminal';
import { TsconfigReader } from './tsconfig-reader';
import { verify } from './verify';

export interface BuildSettings {
  readonly tsconfigPath: string;
  readonly cacheDirectory: string;
  readonly maxBytes: number | undefined;
  readonly features: BuildCacheFeature[];
  readonly emit: boolean;
  readonly explain: boolean;
  readonly json: boolean;
  readonly verify: boolean;
}

/** Builds a project on disk and reports on the terminal: once, or each time that it changes. */
export class BuildSession {
  private readonly root: string;
  private readonly disk = new NodeDisk();
  private readonly services: BuildCache;
  private readonly tsconfig: TsconfigReader;
  private readonly outputs: OutputWriter;
  /** The tsconfig as the last build read it, or why it could not. */
  private lastReading: string | undefined;
  /** Whether the last build got as far as the files. If not, no change of theirs can mend it. */
  private reachedFiles = false;

  constructor(
    private readonly settings: BuildSettings,
    private readonly terminal: Terminal,
  ) {
    const { tsconfigPath, cacheDirectory: dir, maxBytes } = settings;
    this.root = dirname(tsconfigPath);
    const store = new DiskStore(dir, maxBytes);
    const name = relative(dir, tsconfigPath);
    this.tsconfig = new TsconfigReader(tsconfigPath, store, name);
    this.outputs = new OutputWriter(this.root, store, name);
    this.services = createBuildCache(
      ɵcompilerFeature(() => nodePlatform(this.root, this.disk)),
      withDiskStore({ dir, maxBytes }),
      ...settings.features,
    );
    this.services.compiler.events$.subscribe((event) => {
      this.reachedFiles ||= event.type === 'start';
      terminal.event(event);
    });
  }

  /** Resolves to the exit code. `beforeSummary` lets late warnings come before the last line. */
  async build(beforeSummary?: () => Promise<void>): Promise<number> {
    const { settings, terminal } = this;
    const start = performance.now();
    this.reachedFiles = false;
    const tsconfig = await this.tsconfig.read().catch((error: unknown) => {
      this.lastReading = String(error);
      throw error;
    });
    this.lastReading = JSON.stringify(tsconfig);
    const result = await this.services.compiler.build([], { tsconfig });
    const differences = settings.verify ? await verify(this.root, tsconfig, result) : [];
    const passed = result.ok && differences.length === 0;
    if (passed && settings.emit) await this.outputs.write(result.outputs, tsconfig);
    await beforeSummary?.();

    if (!settings.json)
      for (const diagnostic of result.diagnostics) terminal.diagnostic(diagnostic);
    for (const difference of differences) terminal.complain(`verify: ${difference}`, 'red');
    if (settings.json) {
      terminal.print(JSON.stringify({ ...result, outputs: undefined }));
    } else {
      for (const [path, { message }] of settings.explain ? Object.entries(result.reasons) : []) {
        terminal.print(onOneLine(`${path}: ${message}`));
      }
      const verdict = settings.verify ? verdictOf(differences) : '';
      const time = `in ${Math.round(performance.now() - start)} ms`;
      terminal.print(`${summaryOf(result)} ${time}${verdict}`, passed ? 'green' : 'red');
    }
    return passed ? 0 : 1;
  }

  /** Whether the tsconfig, its list of files or anything that the last build looked at has changed. */
  async isOutdated(): Promise<boolean> {
    const reading = await this.tsconfig.read().then(JSON.stringify, String);
    return reading !== this.lastReading || (this.reachedFiles && this.disk.hasChanged());
  }

  close(): Promise<void> {
    return this.services.destroy();
  }
}

function summaryOf({ ok, diagnostics, compiled, reused }: BuildResult): string {
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.length - errors;
  const outcome = ok
    ? `${compiled.length} compiled, ${reused.length} reused`
    : `Build failed with ${plural(errors, 'error')}`;
  return warnings > 0 ? `${outcome}, ${plural(warnings, 'warning')}` : outcome;
}

const verdictOf = ({ length }: string[]): string =>
  length === 0
    ? '; equal to a clean build'
    : `; ${plural(length, 'difference')} from a clean build`;
