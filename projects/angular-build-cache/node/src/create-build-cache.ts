import { createEnvironmentInjector, type EnvironmentInjector, Injector } from '@angular/core';
import {
  AngularBuildCacheService,
  type BuildCacheFeature,
  ModuleCompilerService,
  provideBuildCache,
  ɵBUILDER,
} from 'angular-build-cache';

/** The two services, outside any Angular app. */
export interface BuildCache {
  /** The cache that `compiler` keeps its entries in. */
  readonly cache: AngularBuildCacheService;
  /** Needs `withAngularCompiler` for `build`. */
  readonly compiler: ModuleCompilerService;
  /** Aborts running builds, completes the streams, and resolves when pending writes are done. */
  destroy(): Promise<void>;
}

/** Makes the two services for a script or a tool, with the features of `provideBuildCache`. */
export function createBuildCache(...features: BuildCacheFeature[]): BuildCache {
  const noParent = Injector.NULL as EnvironmentInjector;
  const injector = createEnvironmentInjector([provideBuildCache(...features)], noParent);
  const builder = injector.get(ɵBUILDER, null);
  return {
    cache: injector.get(AngularBuildCacheService),
    compiler: injector.get(ModuleCompilerService),
    async destroy() {
      // The streams stay open until then, for a warning about the last write.
      await builder?.close();
      if (!injector.destroyed) injector.destroy();
    },
  };
}
