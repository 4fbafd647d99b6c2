import type { PackStore } from 'angular-build-cache/internal';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { hashOf } from '../codec';
import type { DiskStore } from './disk-store';

/** A few bytes of gzip can unpack to gigabytes. */
const MAX_BLOB_BYTES = 512 * 1024 * 1024;
/** A build waits for this, and the higher levels take three times as long to save a sixth. */
const PACKING = { level: 1, chunkSize: 256 * 1024 };

/** The bytes of each blob, by their hash. */
export type BlobContents = Map<string, Uint8Array>;

export interface BlobStores {
  readonly folder: DiskStore | undefined;
  /** In the order that they are asked. */
  readonly stores: readonly PackStore[];
  warn(message: string): void;
}

/**
 * Large values that records name by their hashes, so that two records share what they have in common.
 * A blob needs no signature, as its record has one. Blobs of different scopes never share a key.
 */
export class Blobs {
  constructor(
    private readonly scope: string,
    private readonly where: BlobStores,
  ) {}

  /** All of them, or `undefined`. What a server gave goes into the folder too. */
  async read(hashes: readonly string[]): Promise<BlobContents | undefined> {
    const { stores, warn } = this.where;
    const contents: BlobContents = new Map();
    const damaged: string[] = [];
    for (const store of stores) {
      const missing = hashes.filter((hash) => !contents.has(hash));
      if (missing.length === 0) break;
      const { found } = await store.values.read(missing.map(this.keyOf), 'read', warn);
      const sound = new Map<string, Uint8Array>();
      const open = async (hash: string): Promise<void> => {
        const packed = found.get(this.keyOf(hash));
        const bytes = packed && (await unpack(packed));
        if (!bytes || hashOf(bytes) !== hash) return void (packed && damaged.push(hash));
        contents.set(hash, bytes);
        sound.set(this.keyOf(hash), packed);
      };
      await Promise.all(missing.map(open));
      // Or the next write would take them for present.
      if (store.isLocal) await this.remove(damaged);
      else await this.writeTo(true, sound);
    }
    if (!hashes.every((hash) => contents.has(hash))) return undefined;
    this.noteUse(contents);
    return contents;
  }

  /** Gives the folder those that it lacks, and a server those in `uploads`. */
  async write(contents: BlobContents, uploads: ReadonlySet<string>): Promise<void> {
    const [local, remote] = [new Map<string, Uint8Array>(), new Map<string, Uint8Array>()];
    this.noteUse(contents);
    // One at a time, to leave Node's other threads to the build.
    for (const [hash, bytes] of contents) {
      const key = this.keyOf(hash);
      const isNew = !(await this.where.folder?.has(key));
      if (!isNew && !uploads.has(hash)) continue;
      const packed = await promisify(gzip)(bytes, PACKING);
      if (isNew) local.set(key, packed);
      if (uploads.has(hash)) remote.set(key, packed);
    }
    await Promise.all([this.writeTo(true, local), this.writeTo(false, remote)]);
  }

  /** From the folder. A server evicts by itself. */
  async remove(hashes: readonly string[]): Promise<void> {
    await this.where.folder?.remove(hashes.map(this.keyOf));
  }

  private readonly keyOf = (hash: string): string => hashOf(`blob ${this.scope} ${hash}`);

  private noteUse(contents: BlobContents): void {
    this.where.folder?.noteUse({ names: [...contents.keys()].map(this.keyOf) });
  }

  private async writeTo(isLocal: boolean, entries: BlobContents): Promise<void> {
    const store = this.where.stores.find((it) => it.isLocal === isLocal && it.writable);
    if (entries.size > 0) await store?.values.write(entries, this.where.warn);
  }
}

const unpack = (packed: Uint8Array): Promise<Uint8Array | undefined> =>
  promisify(gunzip)(packed, { ...PACKING, maxOutputLength: MAX_BLOB_BYTES }).catch(() => undefined);
