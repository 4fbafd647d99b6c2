import { InjectionToken } from '@angular/core';
import type { Network, Store } from 'angular-build-cache/internal';
import type { BuildCacheFeature } from '../build-cache-feature';
import { injectFeature } from '../inject-feature';

type CreateStore = (network?: Network) => Store;

const LOCAL_STORE = /* @__PURE__ */ new InjectionToken<CreateStore>(
  'angular-build-cache local store',
);
const REMOTE_STORE = /* @__PURE__ */ new InjectionToken<CreateStore>(
  'angular-build-cache remote store',
);

/** The feature that adds a store. `createStore` runs once per injector, in an injection context. */
export function storeFeature(
  kind: 'local store' | 'remote store',
  createStore: (network?: Network) => Store,
): BuildCacheFeature {
  const token = kind === 'local store' ? LOCAL_STORE : REMOTE_STORE;
  return { ɵkind: kind, ɵproviders: [{ provide: token, useValue: createStore }] };
}

/** Makes the stores, in the order they are asked, whatever the order of the features. */
export function injectStores(network: Network | undefined): Store[] {
  return [LOCAL_STORE, REMOTE_STORE].flatMap((token) => injectFeature(token)?.(network) ?? []);
}
