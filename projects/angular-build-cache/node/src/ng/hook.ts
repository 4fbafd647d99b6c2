import Module from 'node:module';
import { AngularBuild, milestoneAt } from './cli-internals';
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
  /** Loaded for the first compilation: many tools load `@angular/build` and compile nothing. */
  private integration: Promise<Integration> | undefined;

  constructor(build: AngularBuild) {
    try {
      build.replaceCompilation(async (request) => {
        try {
          build.assertKnownVersion();
          if (!request.isAheadOfTime) throw new Error('the app is compiled just in time');
          this.integration ??= import('./integration').then((it) => new it.Integration(build));
          return (await this.integration).createCompilation(request);
        } catch (error) {
          sayNotCached(error);
          return request.createOwn();
        }
      });
    } catch (error) {
      sayNotCached(error);
    }
  }

  startsWatching(): void {
    this.integration?.then((it) => it.warmUp()).catch(() => undefined);
  }
}
