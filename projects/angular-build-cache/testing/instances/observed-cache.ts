import { createEnvironmentInjector, EnvironmentInjector, type Provider } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  AngularBuildCacheService,
  type CacheChange,
  type Limits,
  provideBuildCache,
  withLimits,
} from 'angular-build-cache';

/** A cache in an injector of its own, and the changes that it has published. */
export function observedCache(limits: Limits = {}, ...providers: Provider[]) {
  const injector = createEnvironmentInjector(
    [provideBuildCache(withLimits(limits)), providers],
    TestBed.inject(EnvironmentInjector),
  );
  const cache = injector.get(AngularBuildCacheService);
  const changes: CacheChange[] = [];
  cache.changes$.subscribe((change) => changes.push(change));
  return { cache, changes, injector };
}

/** A computation that ends when the test says so. */
export function pending<T>() {
  let resolve!: (value: T) => void;
  let reject!: (error: unknown) => void;
  const promise = new Promise<T>((...settlers) => ([resolve, reject] = settlers));
  return { compute: jest.fn(() => promise), resolve, reject };
}
