import { type EnvironmentProviders, makeEnvironmentProviders } from '@angular/core';
import { show } from 'angular-build-cache/internal';
import type { BuildCacheFeature } from './build-cache-feature';
import { AngularBuildCacheService } from './cache/angular-build-cache.service';
import { ModuleCompilerService } from './compile/module-compiler.service';

/**
 * Gives an injector its own pair of services, with the given features and none of a parent's.
 * Without features, the services need no provider call.
 */
export function provideBuildCache(...features: BuildCacheFeature[]): EnvironmentProviders {
  const kinds = new Set<string>();
  for (const feature of features) {
    if (!feature?.ɵkind) {
      throw new TypeError(
        `angular-build-cache: ${show(feature)} is not a feature. Pass the result of a call such as withLimits({ … }).`,
      );
    }
    if (kinds.has(feature.ɵkind)) {
      throw new TypeError(
        `angular-build-cache: two "${feature.ɵkind}" features were given. Keep one of them.`,
      );
    }
    kinds.add(feature.ɵkind);
  }
  return makeEnvironmentProviders([
    AngularBuildCacheService,
    ModuleCompilerService,
    features.flatMap((feature) => feature.ɵproviders),
  ]);
}
