import Module from 'node:module';
import { AngularBuild, milestoneAt } from './internals/angular-build';
import type { Integration } from './integration';
import { sayNotCached } from './say';

const HOOKED = Symbol.for('angular-build-cache.hooked');

/** Has each copy of `@angular/build` that this process loads compile through the cache. */
export function hookAngularBuild(): void {
  const loader = Module.prototype as unknown as { load(filename: string): void; [HOOKED]?: true };
  if (loader[HOOKED]) return;
  loader[HOOKED] = true;

  const copies = new Map<string, HookedCopy>();
  const onLoad = (filename: string): void => {
    const milestone = milestoneAt(filename);
    if (!milestone) return;
    const { name, directory } = milestone;
    if (!copies.has(directory)) copies.set(directory, new HookedCopy(new AngularBuild(directory)));
    if (name === 'builder') copies.get(directory)!.hasBuilder();
    if (name === 'watcher') copies.get(directory)!.startsWatching();
  };
  const { load } = loader;
  loader.load = function (filename) {
    load.call(this, filename);
    onLoad(filename);
  };
  Object.keys(Module.createRequire(import.meta.url).cache).forEach(onLoad);
}

class HookedCopy {
  /** Loaded for the first build: many tools load `@angular/build` and compile nothing. */
  private integration: Promise<Integration> | undefined;

  constructor(private readonly build: AngularBuild) {
    try {
      build.replaceCompilation(async (request) => {
        try {
          if (!request.isAheadOfTime) throw new Error('the app is compiled just in time');
          return (await this.load()).createCompilation(request);
        } catch (error) {
          sayNotCached(error);
          return request.createOwn();
        }
      });
    } catch (error) {
      sayNotCached(error);
    }
  }

  hasBuilder(): void {
    try {
      this.build.wrapBuilds(async (job) => {
        // The compilation says why a build is left to the CLI.
        const integration = job.options.jit ? undefined : await this.load().catch(() => undefined);
        return integration ? integration.run(job) : job.run(job.context);
      });
    } catch {
      // The modules are still cached.
    }
  }

  startsWatching(): void {
    this.integration?.then((it) => it.warmUp()).catch(() => undefined);
  }

  private async load(): Promise<Integration> {
    this.build.assertKnownVersion();
    return (this.integration ??= import('./integration').then(
      (it) => new it.Integration(this.build),
    ));
  }
}
