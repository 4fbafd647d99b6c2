import { inject, type InjectionToken } from '@angular/core';

/**
 * What a feature gave to this very injector. A parent's compiler would keep its records in the
 * parent's cache, and a parent's store would be closed by the child.
 */
export function injectFeature<T>(token: InjectionToken<T>): T | null {
  return inject(token, { optional: true, self: true });
}
