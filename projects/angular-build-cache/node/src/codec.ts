import type { Codec } from 'angular-build-cache/internal';
import { hash } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';

/** zlib's own 16 KiB would take many trips to its thread for each pack. */
const CHUNK_BYTES = 256 * 1024;

/** A text and its UTF-8 have the same hash. */
export const hashOf = (data: string | Uint8Array): string => hash('sha256', data).slice(0, 32);

export const nodeCodec: Codec = {
  hash: hashOf,
  gzip: (text) => promisify(gzip)(text, { chunkSize: CHUNK_BYTES }),
  gunzip: async (bytes, maxOutputLength) =>
    (await promisify(gunzip)(bytes, { maxOutputLength, chunkSize: CHUNK_BYTES })).toString(),
};
