import { createEnvironmentInjector, type EnvironmentInjector, Injector } from '@angular/core';
import {
  ModuleCompilerService,
  provideBuildCache,
  ɵBUILDER,
  ɵcompilerFeature,
  ɵstoreFeature,
} from 'angular-build-cache';
import type { Builder, Platform } from 'angular-build-cache/internal';
import type { CacheSettings } from '../../command/cache-settings';

/** The compiler service over the stores that the environment names, and the builder behind it. */
export function createServices(
  platform: Platform,
  { store, remote }: CacheSettings,
): { compiler: ModuleCompilerService; builder: Builder } {
  const providers = provideBuildCache(
    ɵcompilerFeature(() => platform),
    ɵstoreFeature('local store', () => store),
    ...(remote ? [ɵstoreFeature('remote store', () => remote)] : []),
  );
  const injector = createEnvironmentInjector([providers], Injector.NULL as EnvironmentInjector);
  return { compiler: injector.get(ModuleCompilerService), builder: injector.get(ɵBUILDER) };
}
