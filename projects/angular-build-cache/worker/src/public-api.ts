/**
 * The compiler's side of the Web Worker, and what it shares with the page. The `assets` command
 * bundles it. Not for users: it can change in any release.
 *
 * @packageDocumentation
 */

export { BundledDisk, ROOT } from './bundled-disk';
export { hash } from './hash';
export type { FromWorker, Manifest, ToWorker } from './protocol';
export { serveCompiler } from './serve-compiler';
