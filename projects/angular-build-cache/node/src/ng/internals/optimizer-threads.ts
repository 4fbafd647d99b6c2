/** Babel needs some hundred times a file's size. */
const LARGE_FILE_BYTES = 768 * 1024;

/**
 * Ends the threads of the CLI's optimizer at their first pause after a large file. V8 sizes a heap by
 * what was in use when it last collected, so they might else keep gigabytes of garbage beside the compiler.
 */
export class OptimizerThreads {
  private calls = 0;
  private hadLargeFile = false;
  private ending: Promise<void> | undefined;

  /** After `end`, the optimizer starts new threads when it needs them. */
  constructor(private readonly end: () => Promise<void>) {}

  async use(transform: () => Promise<Uint8Array>): Promise<Uint8Array> {
    this.calls++;
    try {
      await this.ending;
      const code = await transform();
      this.hadLargeFile ||= code.byteLength >= LARGE_FILE_BYTES;
      return code;
    } finally {
      if (--this.calls === 0 && this.hadLargeFile) {
        this.hadLargeFile = false;
        this.ending = this.end().catch(() => undefined);
      }
    }
  }
}
