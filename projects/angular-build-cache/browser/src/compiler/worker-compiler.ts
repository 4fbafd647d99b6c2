import { type BuildCacheFeature, ɵcompilerFeature } from 'angular-build-cache';
import {
  assertOptions,
  type Backend,
  type BackendTask,
  type Disk,
  type Platform,
  type Versions,
} from 'angular-build-cache/internal';
import { BundledDisk, type Manifest, ROOT } from 'angular-build-cache/worker';
import { Assets, DEFAULT_ASSETS_URL } from '../assets';
import { Stalled } from '../download';
import { browserCodec } from './codec';
import { CompilerWorker } from './compiler-worker';

/** The options of {@link withWorkerCompiler}. */
export interface WorkerCompilerOptions {
  /**
   * The folder that `angular-build-cache assets` wrote, on the page's origin and relative to its
   * base. Default: `angular-build-cache/`.
   */
  assetsUrl?: string;
}

/**
 * Makes `build` run the Angular compiler in a Web Worker. The worker and its typings are loaded on
 * the first miss. If the worker dies, the running build rejects and the next one starts another.
 */
export function withWorkerCompiler(options: WorkerCompilerOptions = {}): BuildCacheFeature {
  assertOptions('withWorkerCompiler', options, ['assetsUrl']);
  const assets = new Assets(options.assetsUrl ?? DEFAULT_ASSETS_URL);
  return ɵcompilerFeature(() => new BrowserPlatform(assets));
}

class BrowserPlatform implements Platform {
  readonly root = ROOT;
  readonly codec = browserCodec;
  readonly endsAbruptly = true;
  private bundle: { manifest: Manifest; disk: Disk } | undefined;
  private worker: CompilerWorker | undefined;

  constructor(private readonly assets: Assets) {}

  async prepare(): Promise<{ disk: Disk; versions: Versions }> {
    if (typeof Worker === 'undefined') {
      throw new Error(
        'angular-build-cache: withWorkerCompiler needs a browser. During server-side rendering, call build from afterNextRender.',
      );
    }
    // The worker's file may be gone because the site was deployed anew, under other names.
    if (this.worker?.failedToLoad) this.bundle = this.worker = undefined;
    if (!this.bundle) {
      const manifest = await this.assets.manifest();
      this.bundle = { manifest, disk: new BundledDisk(manifest.hashes) };
    }
    return { disk: this.bundle.disk, versions: this.bundle.manifest.versions };
  }

  async open(task: BackendTask): Promise<Backend> {
    try {
      return await this.liveWorker().open(task);
    } catch (error) {
      if (task.signal.aborted || !this.worker?.failedToLoad) throw error;
      if ((error as Error).cause instanceof Stalled) throw error;
      // In a private window, Chromium can fail one of two tabs that fetch a large file at once.
      return this.liveWorker().open(task);
    }
  }

  close(): void {
    this.worker?.stop(new Error('angular-build-cache: the compiler service was destroyed.'));
  }

  private liveWorker(): CompilerWorker {
    if (!this.worker || this.worker.stopped) {
      this.worker = new CompilerWorker(this.assets, this.bundle!.manifest);
    }
    return this.worker;
  }
}
