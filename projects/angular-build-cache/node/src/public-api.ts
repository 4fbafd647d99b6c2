/**
 * Cached Angular builds in Node, with or without an Angular app.
 *
 * @packageDocumentation
 */

export { withAngularCompiler, type AngularCompilerOptions } from './compiler/angular-compiler';
export { createBuildCache, type BuildCache } from './create-build-cache';
export { withDiskStore, type DiskStoreOptions } from './store/with-disk-store';
export { readProject, type ProjectOnDisk } from './project/read-project';
