/** A file system that gives the same answer to a question for the length of a build. */
export interface Files {
  kindOf(path: string): 'file' | 'directory' | undefined;
  /** Decoded, without a byte order mark. Only the backend asks for it. */
  textOf(path: string): string | undefined;
  /** The `Hash` of the text. */
  hashOf(path: string): string | undefined;
  realPathOf(path: string): string;
  /** The names of the folders in a folder, sorted. */
  directoriesIn(path: string): string[];
}

/** The files that the given modules lie over: the real disk, or a browser's bundled typings. */
export interface Disk extends Files {
  /**
   * Begins a build: looks again at all that was asked about. Returns whether imports may now resolve
   * differently, because a path appeared, went or leads elsewhere, or a `package.json` changed.
   */
  refresh(maxFileBytes: number): boolean;
  /** Whether anything that was asked about since `refresh` has changed. */
  hasChanged(): boolean;
  /** The files asked about since `refresh` that have bytes which are not valid UTF-8. */
  malformedFiles(): string[];
}
