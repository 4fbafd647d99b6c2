import type { Transformer } from '../internals/source-hooks';
import type { StageRecords } from './stage-records';
import { knownTransformOf } from './transform.kind';

/** Enough to keep the CLI's thread for this busy, and few to wait for if the build fails. */
const LANES = 2;

export interface EmittedModule {
  readonly path: string;
  readonly text: string;
  readonly hasSideEffects: boolean;
}

/** Has the CLI optimize each module as it is emitted, rather than when all are. */
export class EarlyTransforms {
  private waiting: EmittedModule[] = [];
  private lanes = 0;

  constructor(
    private readonly records: StageRecords,
    private readonly transformer: Transformer,
  ) {}

  add(module: EmittedModule): void {
    this.waiting.push(module);
    if (this.lanes < LANES) void this.work();
  }

  /** From here on, esbuild asks for those that it needs. */
  stop(): void {
    this.waiting = [];
  }

  private async work(): Promise<void> {
    this.lanes++;
    for (let next; (next = this.waiting.shift());)
      await this.transform(next).catch(() => undefined);
    this.lanes--;
  }

  private async transform({ path, text, hasSideEffects }: EmittedModule): Promise<void> {
    const { records, transformer } = this;
    const known = await knownTransformOf(records, {
      ...{ path, text, options: transformer.options, skipLinker: true },
      hasSideEffects: async () => hasSideEffects,
    });
    if (known === undefined) await transformer.begin(path, text, hasSideEffects);
  }
}
