/** What the `bin` script tells the command. */
export interface Launch {
  readonly version: string;
  /** Differs between any two builds of this library, of one version too. */
  readonly codeVersion: string;
  /** Nothing else runs in this process, so the command may change how it loads modules. */
  readonly ownsProcess?: boolean;
  /** The bundle of `sass-thread.ts`. */
  readonly sassThread?: URL;
}
