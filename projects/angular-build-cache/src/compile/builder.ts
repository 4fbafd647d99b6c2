import { DestroyRef, inject, InjectionToken } from '@angular/core';
import { Builder, type Platform } from 'angular-build-cache/internal';
import type { BuildCacheFeature } from '../build-cache-feature';
import { AngularBuildCacheService } from '../cache/angular-build-cache.service';
import { LIMITS } from '../cache/limits';
import { injectFeature } from '../inject-feature';
import { injectStores } from '../store/store-feature';

/** Only a compiler feature provides this, so an app without one bundles none of the planner. */
export const BUILDER = /* @__PURE__ */ new InjectionToken<Builder>('angular-build-cache builder');

/** The feature that makes `build` work. `createPlatform` runs in an injection context. */
export function compilerFeature(createPlatform: () => Platform): BuildCacheFeature {
  const createBuilder = (): Builder => {
    const platform = createPlatform();
    const builder = new Builder(
      platform,
      inject(AngularBuildCacheService),
      injectStores(platform.network),
      injectFeature(LIMITS) ?? {},
    );
    inject(DestroyRef).onDestroy(() => void builder.close());
    return builder;
  };
  return { ɵkind: 'compiler', ɵproviders: [{ provide: BUILDER, useFactory: createBuilder }] };
}
