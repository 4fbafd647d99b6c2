/**
 * A cache, and a compiler service that keeps what it learns there.
 *
 * @packageDocumentation
 */

export type { BuildCacheFeature } from './build-cache-feature';
export { AngularBuildCacheService } from './cache/angular-build-cache.service';
export type { CacheChange } from './cache/cache-change';
export { withLimits, type Limits } from './cache/limits';
export { compileModules, type CompileCache } from './compile/compile-modules';
export { ModuleCompilerService } from './compile/module-compiler.service';
export { withTransform } from './compile/transform';
export { provideBuildCache } from './provide-build-cache';
export { withRemoteStore } from './store/remote-store';
export type {
  BuildDiagnostic,
  BuildEvent,
  BuildOptions,
  BuildResult,
  Reason,
  RemoteStoreOptions,
  SourceModule,
  StyleOptions,
  Tsconfig,
} from 'angular-build-cache/internal';

// For this package's other entry points; not part of the public API.
export { BUILDER as ɵBUILDER, compilerFeature as ɵcompilerFeature } from './compile/builder';
export { storeFeature as ɵstoreFeature } from './store/store-feature';
