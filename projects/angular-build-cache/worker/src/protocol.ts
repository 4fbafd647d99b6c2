import type { Backend, BuildEvent, Project, Versions } from 'angular-build-cache/internal';

/** `manifest.json`: all that a build without a miss needs to know of the assets. */
export interface Manifest {
  /** Goes up when this shape or a message changes, as assets can outlive an update of the package. */
  readonly format: 3;
  readonly versions: Versions;
  /** The names of the other assets, each with a hash of its content. */
  readonly files: { readonly worker: string; readonly typings: string; readonly sandbox: string };
  /** The hash of each bundled file, by its path from the root. */
  readonly hashes: Readonly<Record<string, string>>;
}

/** Builds run in turn, so `call` and `abort` belong to the last `open`. */
export type ToWorker =
  | { type: 'typings'; hashes: Manifest['hashes']; json: ArrayBuffer }
  | { type: 'open'; project: Project; modules: ReadonlyMap<string, string> }
  | { type: 'call'; id: number; method: keyof Backend; argument: unknown }
  | { type: 'abort' };

export type FromWorker =
  /** `lock` names a Web Lock that the worker holds for as long as it lives. */
  | { type: 'ready'; lock: string | undefined }
  | { type: 'event'; event: BuildEvent }
  | { type: 'answer'; id: number; value: unknown }
  | { type: 'failure'; id: number; name: string; message: string };
