import Module from 'node:module';
import { AngularBuild, milestoneAt } from './internals/angular-build';
import { wrapLibraryBuilds } from './internals/library-hooks';
import { NgPackagr, packagerAt } from './internals/ng-packagr';
import type { BuilderContext, BuildJob, Execution } from './internals/shapes';
import type { Integration } from './integration';
import { hookPackager } from './packager/hook';
import { sayNotCached } from './say';

const HOOKED = Symbol.for('angular-build-cache.hooked');

/** Has each copy of `@angular/build` or ng-packagr that this process loads compile through the cache. */
export function hookAngularBuild(): void {
  const loader = Module.prototype as unknown as { load(filename: string): void; [HOOKED]?: true };
  if (loader[HOOKED]) return;
  loader[HOOKED] = true;

  const copies = new Map<string, HookedCopy>();
  const targets: BuilderContext['target'][] = [];
  const onLoad = (filename: string): void => {
    const packager = packagerAt(filename);
    if (packager) hookPackager(new NgPackagr(packager), () => targets.shift());
    const milestone = milestoneAt(filename);
    if (!milestone) return;
    const { name, directory } = milestone;
    if (name === 'packager builder') return noteTargets(new AngularBuild(directory), targets);
    if (!copies.has(directory)) {
      copies.set(directory, new HookedCopy(new AngularBuild(directory)));
      // Only now, as it may load the factory, which leads here again.
      copies.get(directory)!.replaceCompilation();
    }
    const copy = copies.get(directory)!;
    if (name === 'builder') copy.hasBuilder((build, around) => build.wrapBuilds(around));
    if (name === 'library builder') copy.hasBuilder(wrapLibraryBuilds);
    if (name === 'watcher') copy.startsWatching();
  };
  const { load } = loader;
  loader.load = function (filename) {
    load.call(this, filename);
    onLoad(filename);
  };
  Object.keys(Module.createRequire(import.meta.url).cache).forEach(onLoad);
}

function noteTargets(build: AngularBuild, targets: BuilderContext['target'][]): void {
  try {
    build.watchPackagerBuilds((target) => targets.push(target));
  } catch {
    // The report then has the name of the package.
  }
}

class HookedCopy {
  /** Loaded for the first build: many tools load `@angular/build` and compile nothing. */
  private integration: Promise<Integration> | undefined;

  constructor(private readonly build: AngularBuild) {}

  replaceCompilation(): void {
    try {
      this.build.replaceCompilation(async (request) => {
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

  /** `wrap` puts its argument in front of the builder's builds. */
  hasBuilder(
    wrap: (build: AngularBuild, around: (job: BuildJob) => Promise<Execution>) => void,
  ): void {
    try {
      wrap(this.build, async (job) => {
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
    this.build.assertKnownMajor();
    return (this.integration ??= import('./integration').then(
      (it) => new it.Integration(this.build),
    ));
  }
}
