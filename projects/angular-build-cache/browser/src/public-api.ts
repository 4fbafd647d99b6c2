/**
 * Cached Angular builds inside a running app, and two ways to run what they produce.
 *
 * @packageDocumentation
 */

export { withWorkerCompiler, type WorkerCompilerOptions } from './compiler/worker-compiler';
export type { HostModules } from './loader/host-modules';
export { loadBuild, type LoadedBuild, type LoadOptions } from './loader/load-build';
export {
  createSandbox,
  type Sandbox,
  type SandboxOptions,
  type SandboxRunOptions,
} from './sandbox/sandbox';
export {
  clearIndexedDbStore,
  withIndexedDbStore,
  type IndexedDbStoreOptions,
} from './store/indexed-db-store';

// For the script that the `assets` command bundles; not part of the public API.
export { serveSandbox as ɵserveSandbox } from './sandbox/serve-sandbox';
