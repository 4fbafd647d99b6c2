import type { Codec } from 'angular-build-cache/internal';
import { hash } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';

/** zlib's own 16 KiB would take many trips to its thread for each pack. */
const CHUNK_BYTES = 256 * 1024;

export const nodeCodec: Codec = {
  hash: (text) => hash('sha256', text).slice(0, 32),
  gzip: (text) => promisify(gzip)(text, { chunkSize: CHUNK_BYTES }),
  gunzip: async (bytes, maxOutputLength) =>
    (await promisify(gunzip)(bytes, { maxOutputLength, chunkSize: CHUNK_BYTES })).toString(),
};
