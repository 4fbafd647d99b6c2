import { InjectionToken } from '@angular/core';
import { assertOptions, assertPositive } from 'angular-build-cache/internal';
import type { BuildCacheFeature } from '../build-cache-feature';

/** The options of {@link withLimits}. Each is a positive number, or `Infinity`. */
export interface Limits {
  /** How many entries the cache holds before it drops the least recently used. Default: no limit. */
  maxEntries?: number;
  /** Milliseconds from `setCache` until an entry expires. Reading does not extend it. Default: never. */
  ttl?: number;
  /** How many modules a build accepts. Default: 100,000. */
  maxModules?: number;
  /** The size in bytes of the largest module that a build accepts. Default: 32 MiB. */
  maxModuleBytes?: number;
}

export const LIMITS = /* @__PURE__ */ new InjectionToken<Limits>('angular-build-cache limits');

/** Bounds the cache by count and by age, and adjusts how much input a build accepts. */
export function withLimits(limits: Limits): BuildCacheFeature {
  assertOptions('withLimits', limits, ['maxEntries', 'ttl', 'maxModules', 'maxModuleBytes']);
  for (const [name, value] of Object.entries(limits)) {
    assertPositive(name, value, name === 'ttl' ? 'number' : 'integer');
  }
  return { ɵkind: 'limits', ɵproviders: [{ provide: LIMITS, useValue: { ...limits } }] };
}
