import type { Backend, BackendTask } from '../backend/backend';
import type { Codec } from '../codec';
import type { Disk } from '../files/files';
import type { Network } from '../remote/network';
import type { Versions } from '../versions';

/** All that differs between Node and a browser. */
export interface Platform {
  /** The absolute folder, with forward slashes, that module paths are relative to. */
  readonly root: string;
  readonly codec: Codec;
  /** Absolute folders in which Sass looks last, in every build. */
  readonly includePaths?: readonly string[];
  /** It can end at any moment, as a page does, so a build waits for its writes to the local store. */
  readonly endsAbruptly?: boolean;
  /** How a remote store reaches its server, if not by the global `fetch`. */
  readonly network?: Network;
  /** Called at the start of each build. It must not load the compiler. */
  prepare(): Promise<{ disk: Disk; versions: Versions }>;
  /** Called on a build's first miss, and never in a build without one. */
  open(task: BackendTask): Promise<Backend>;
  /** Frees what keeps a process or a worker alive. */
  close?(): void;
}
