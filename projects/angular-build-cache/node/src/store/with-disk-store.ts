import { type BuildCacheFeature, ɵstoreFeature } from 'angular-build-cache';
import { assertOptions, assertPositive, assertString } from 'angular-build-cache/internal';
import { resolve } from 'node:path';
import { workspaceOf } from '../files/workspace';
import { DefaultStore } from './default-folder';
import { DiskStore } from './disk-store';

/** The options of {@link withDiskStore}. */
export interface DiskStoreOptions {
  /**
   * Made when first written to. Default: `.angular/angular-build-cache` in the workspace around the
   * current folder, or else in that folder.
   */
  dir?: string;
  /** Past this size in bytes, the least recently used records go. Default: 512 MiB. */
  maxBytes?: number;
}

/**
 * Keeps build records in a folder, so that they survive a restart. Any number of builds may share
 * the folder at once. If it cannot be used, builds go on without it and warn on `events$`.
 */
export function withDiskStore(options: DiskStoreOptions = {}): BuildCacheFeature {
  assertOptions('withDiskStore', options, ['dir', 'maxBytes']);
  const { dir, maxBytes } = options;
  if (dir !== undefined) assertString('dir', dir);
  assertPositive('maxBytes', maxBytes, 'integer');
  if (dir === '') throw new TypeError('angular-build-cache: dir is "". Name a folder or omit it.');
  const store = dir
    ? new DiskStore(resolve(dir), maxBytes)
    : new DefaultStore(workspaceOf('.'), maxBytes);
  return ɵstoreFeature('local store', () => store);
}
