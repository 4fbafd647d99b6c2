import type { Hash, LoadedSass } from 'angular-build-cache/internal';

/** What the compiler gets from the place it runs in. */
export interface Toolchain {
  readonly hash: Hash;
  /** The folder of `lib.d.ts`. Default: that of the TypeScript package. */
  readonly libraryDirectory?: string;
  /** Called for the first Sass file only. Gives `undefined` if the optional peer is missing. */
  loadSass(): LoadedSass | undefined;
}
