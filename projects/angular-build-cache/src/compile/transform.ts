import { InjectionToken } from '@angular/core';
import { assertFunction } from '../assert-function';
import type { BuildCacheFeature } from '../build-cache-feature';

export type Transform = (source: string) => string;

export const TRANSFORM = /* @__PURE__ */ new InjectionToken<Transform>(
  'angular-build-cache transform',
);

/** The default transform. It compiles nothing: it only marks the text. */
export const markAsCompiled: Transform = (source) => `compiled: ${source}`;

/**
 * Sets the function that `ModuleCompilerService.compile` applies to each source. Its output must
 * depend on the source alone. It has no effect on `build`.
 */
export function withTransform(transform: (source: string) => string): BuildCacheFeature {
  assertFunction('withTransform', transform);
  return { ɵkind: 'transform', ɵproviders: [{ provide: TRANSFORM, useValue: transform }] };
}
