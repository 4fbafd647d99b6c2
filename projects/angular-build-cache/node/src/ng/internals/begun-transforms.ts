import { normalize } from 'node:path';
import type { Transformation } from './shapes';

type TransformData = (path: string, text: string, ...how: unknown[]) => Promise<Uint8Array>;

interface Begun {
  readonly text: string;
  readonly hasSideEffects: boolean;
  readonly result: Promise<Uint8Array>;
}

/** Until 22.2 it has these, and then an object for the last three. */
const PLAIN_PARAMETERS = ['path', 'text', 'skipLinker', 'sideEffects', 'instrumentForCoverage'];

/** Calls of the CLI's optimizer that were made before the CLI made them itself. */
export class BegunTransforms {
  private readonly byPath = new Map<string, Begun>();

  constructor(private readonly transformData: TransformData) {}

  readonly begin = (given: string, text: string, hasSideEffects: boolean): Promise<Uint8Array> => {
    const { transformData } = this;
    const path = normalize(given);
    const result =
      transformData.length === PLAIN_PARAMETERS.length
        ? transformData(path, text, true, hasSideEffects)
        : transformData(path, text, { skipLinker: true, sideEffects: async () => hasSideEffects });
    this.byPath.set(path, { text, hasSideEffects, result });
    return result;
  };

  /** `undefined` unless this very call was made, and succeeded. */
  async take(job: Omit<Transformation, 'options' | 'compute'>): Promise<Uint8Array | undefined> {
    const begun = this.byPath.get(job.path);
    this.byPath.delete(job.path);
    if (!begun || begun.text !== job.text) return undefined;
    if (!job.skipLinker || job.instrumentsForCoverage) return undefined;
    const isSame = begun.hasSideEffects === (await job.hasSideEffects());
    return isSame ? begun.result.catch(() => undefined) : undefined;
  }
}
