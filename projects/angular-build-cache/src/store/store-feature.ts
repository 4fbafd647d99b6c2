import { InjectionToken } from '@angular/core';
import type { Store } from 'angular-build-cache/internal';
import { injectFeature } from '../inject-feature';
import type { BuildCacheFeature } from '../provide-build-cache';

const LOCAL_STORE = /* @__PURE__ */ new InjectionToken<Store>('angular-build-cache local store');
const REMOTE_STORE = /* @__PURE__ */ new InjectionToken<Store>('angular-build-cache remote store');

/** The feature that adds a store. `createStore` runs once per injector, in an injection context. */
export function storeFeature(
  kind: 'local store' | 'remote store',
  createStore: () => Store,
): BuildCacheFeature {
  const token = kind === 'local store' ? LOCAL_STORE : REMOTE_STORE;
  return { ɵkind: kind, ɵproviders: [{ provide: token, useFactory: createStore }] };
}

/** The stores in the order they are asked, whatever the order of the features. */
export function injectStores(): Store[] {
  return [LOCAL_STORE, REMOTE_STORE].flatMap((token) => injectFeature(token) ?? []);
}
