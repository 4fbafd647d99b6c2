import { isUtf8 } from 'node:buffer';
import * as v from 'valibot';
import { hashOf } from '../../codec';
import type { BlobContents } from '../../store/blobs';

/** Below this, a blob's own file and request would cost more than sharing it saves. */
const MAX_INLINE_BYTES = 16 * 1024;

/** Bytes in a record: a short text itself, or the hash of a blob. */
export type Content = string | { readonly blob: string };

export const contentSchema = (): v.GenericSchema<unknown, Content> =>
  v.union([v.string(), v.object({ blob: v.string() })]);

export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** The blobs of one record, on their way to a store or from one. */
export class Contents {
  constructor(public blobs: BlobContents = new Map()) {}

  keep(given: Uint8Array | string): Content {
    const bytes = typeof given === 'string' ? Buffer.from(given) : asBuffer(given);
    if (bytes.length <= MAX_INLINE_BYTES && isUtf8(bytes)) return bytes.toString();
    const blob = hashOf(bytes);
    this.blobs.set(blob, bytes);
    return { blob };
  }

  bytesOf(content: Content): Buffer {
    const bytes = typeof content === 'string' ? Buffer.from(content) : this.blobs.get(content.blob);
    if (!bytes) throw new Error('The record names a blob that it does not depend on.');
    return asBuffer(bytes);
  }

  textOf(content: Content): string {
    return typeof content === 'string' ? content : this.bytesOf(content).toString();
  }
}
