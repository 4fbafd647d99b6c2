import type { SourceModule } from 'angular-build-cache';

const KEY = 'angular-build-cache playground';

const isModule = (value: Partial<SourceModule> | null): boolean =>
  typeof value?.path === 'string' && typeof value.source === 'string';

/** `undefined` if nothing was saved, if it is damaged, or if storage is forbidden. */
export function loadFiles(): SourceModule[] | undefined {
  try {
    const files: unknown = JSON.parse(localStorage.getItem(KEY) ?? 'null');
    return Array.isArray(files) && files.length > 0 && files.every(isModule) ? files : undefined;
  } catch {
    return undefined;
  }
}

/** Returns whether the browser took them. */
export function saveFiles(files: readonly SourceModule[]): boolean {
  try {
    localStorage.setItem(KEY, JSON.stringify(files));
    return true;
  } catch {
    return false;
  }
}
