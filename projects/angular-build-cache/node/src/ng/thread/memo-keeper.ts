import {
  isInPackage,
  type MemoBook,
  type MemoKey,
  ProbeChecker,
  ProbeRecorder,
  DEFAULT_LIMITS,
  subjectOf,
} from 'angular-build-cache/internal';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { dirname, normalize, relative, resolve } from 'pathe';
import { installedVersions, versionOf } from '../../compiler/peers';
import { NodeDisk, statOf } from '../../files/node-disk';
import type { AngularBuild } from '../cli-internals';
import type { Memos, Readings, Work } from '../protocol';

/** Memos come in bursts, and each write replaces whole packs. */
const QUIET_MILLISECONDS = 3000;
const FILE_URL = /"(file:\/\/\/[^"\\]*)"/g;
const PORTABLE_URL = /"\uFFFF([^"\\]*)"/g;

/** Keeps the results of Sass, the linker and the optimizer as records. */
export class MemoKeeper implements Memos {
  /** Once a build has ended, any file may have changed since it was read. */
  isWatching = false;
  private readonly disk = new NodeDisk();
  private readonly checker = new ProbeChecker(this.disk, installedVersions());
  private readonly versions: string;
  private isDiskFresh = false;
  private saving: NodeJS.Timeout | undefined;

  constructor(
    private readonly book: MemoBook,
    private readonly root: string,
    build: AngularBuild,
  ) {
    const tools = ['@angular/compiler-cli', 'sass', 'sass-embedded'];
    this.versions = [build.version, ...tools.map((it) => versionOf(it, build.require))].join();
  }

  async recall(work: Work): Promise<string | undefined> {
    this.saveSoon();
    const memo = await this.book.find(this.keyOf(work), ({ probes }) => {
      if (probes.length > 0) this.refresh();
      // A probe only compares a fingerprint, and Sass may load a sheet from anywhere.
      return this.checker.hold(probes, this.root, () => true);
    });
    return memo && (work.tool === 'sass' ? this.withUrls(memo.text) : memo.text);
  }

  remember(work: Work, result: string, readings?: Readings): void {
    const recorder = new ProbeRecorder(this.disk);
    if (readings) {
      this.refresh();
      const files = readings.files.map(normalize);
      for (const path of files) recorder.hashOf(path);
      for (const path of readings.searches.map(normalize))
        for (const fromImport of [true, false]) recorder.sheetsAt(path, fromImport);
      const folders = new Set(readings.searches.map((it) => dirname(it)));
      if ([...files, ...folders].some((path) => changedSince(path, readings.since))) return;
      // That goes to the terminal, past the CLI.
      const debugs = (path: string): boolean =>
        !isInPackage(path) && !!this.disk.textOf(path)?.includes('@debug');
      if ([normalize(work.path), ...files].some(debugs)) return;
    }
    const text = work.tool === 'sass' ? this.withoutUrls(result) : result;
    this.book.add(this.keyOf(work), { probes: recorder.probesFrom(this.root), text });
    this.saveSoon();
  }

  save(): void {
    clearTimeout(this.saving);
    this.book.save();
  }

  private saveSoon(): void {
    clearTimeout(this.saving);
    this.saving = setTimeout(() => this.save(), QUIET_MILLISECONDS);
  }

  private refresh(): void {
    if (!this.isWatching || this.isDiskFresh) return;
    this.disk.refresh(DEFAULT_LIMITS.maxModuleBytes);
    this.isDiskFresh = true;
    setImmediate(() => (this.isDiskFresh = false));
  }

  private keyOf({ tool, options, path, input }: Work): MemoKey {
    return {
      set: `${tool} ${this.versions} ${this.withoutUrls(options)}`,
      subject: subjectOf(this.root, normalize(path)),
      // Two copies of a package share a subject, but a sheet's place decides what it loads.
      needs: tool === 'sass' ? `${input} ${relative(this.root, path)}` : input,
    };
  }

  private withoutUrls(json: string): string {
    return json.replace(
      FILE_URL,
      (_, url: string) => `"\uFFFF${encodeURI(relative(this.root, fileURLToPath(url)))}"`,
    );
  }

  private withUrls(json: string): string {
    return json.replace(
      PORTABLE_URL,
      (_, path: string) => `"${pathToFileURL(resolve(this.root, decodeURI(path))).href}"`,
    );
  }
}

function changedSince(path: string, time: number): boolean {
  const changed = statOf(path)?.ctimeMs ?? 0;
  // Some file systems round a time down to two seconds.
  return changed + (changed % 1000 === 0 ? 2000 : 0) >= time;
}
