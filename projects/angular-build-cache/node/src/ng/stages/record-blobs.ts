import type { Computed, Dependency, Engine } from 'angular-build-cache/internal';
import { type BlobContents, Blobs, type BlobStores } from '../../store/blobs';

/** The rate at which a blob must be worth moving. It is low, to allow for uploads that nobody fetches. */
const BYTES_PER_MILLISECOND = 5000;

/** A record names its blobs in its last dependency, so they are fetched only if all else holds. */
export const BLOBS = 'blobs';

/** The blobs of one subject's records. */
export class RecordBlobs {
  private readonly blobs: Blobs;
  /** A record was valid but for a blob, so a server may lack any of them. */
  private hasLostSome = false;

  constructor(
    private readonly engine: Engine,
    namespace: string,
    private readonly subject: string,
    private readonly where: BlobStores,
  ) {
    this.blobs = new Blobs(`${namespace} ${subject}`, where);
  }

  /** For the name of a dependency. */
  async fetch(name: string): Promise<BlobContents | undefined> {
    const found = await this.blobs.read(name.split(','));
    this.hasLostSome ||= !found;
    return found;
  }

  /** Starts to write the blobs of a record that took so long to make, and has the record name them. */
  add<Value>(
    computed: Computed<Value>,
    contents: BlobContents,
    milliseconds: number,
  ): [Computed<Value>, Promise<void>] {
    const hashes = [...contents.keys()];
    const bytes = [...contents.values()].reduce((sum, { length }) => sum + length, 0);
    const isShared =
      bytes < milliseconds * BYTES_PER_MILLISECOND &&
      this.where.stores.some(({ isLocal, writable }) => writable && !isLocal);
    const uploaded = this.hasLostSome ? new Set() : this.named('shared');
    const uploads = new Set(hashes.filter((hash) => isShared && !uploaded.has(hash)));
    const dependencies: Dependency[] = [
      ...(computed.dependencies ?? []),
      [BLOBS, hashes.join(), 'stored'],
    ];
    return [{ ...computed, dependencies, isLocal: !isShared }, this.blobs.write(contents, uploads)];
  }

  /** Gives a function that removes the blobs whose last record has gone since this call. */
  sweeper(): () => Promise<void> {
    const before = [...this.named('all')];
    return () => {
      const kept = this.named('all');
      return this.blobs.remove(before.filter((hash) => !kept.has(hash)));
    };
  }

  private named(among: 'all' | 'shared'): Set<string> {
    return new Set(
      this.engine
        .recordsOf(this.subject)
        .filter(
          ({ isLocal, dependencies }) =>
            Array.isArray(dependencies) && (among === 'all' || !isLocal),
        )
        .map(({ dependencies }) => dependencies.at(-1))
        .flatMap((last) => (last?.[0] === BLOBS ? String(last[1]).split(',') : [])),
    );
  }
}
