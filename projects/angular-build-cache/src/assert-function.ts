import { show } from 'angular-build-cache/internal';

export function assertFunction(owner: string, value: unknown): void {
  if (typeof value === 'function') return;
  throw new TypeError(`angular-build-cache: ${owner} needs a function, but got ${show(value)}.`);
}
