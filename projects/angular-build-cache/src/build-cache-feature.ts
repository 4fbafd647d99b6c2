import type { Provider } from '@angular/core';

/** An opt-in part of the cache, made by one of the `with…` functions. */
export interface BuildCacheFeature {
  /** Private. Two features of one kind contradict each other. */
  readonly ɵkind: 'limits' | 'transform' | 'compiler' | 'local store' | 'remote store';
  /** Private. What the feature adds to the injector. */
  readonly ɵproviders: readonly Provider[];
}
