import * as v from 'valibot';
import type { Codec } from '../codec';

/** Of the wrapping alone. The format of the records inside is part of their keys. */
const ENVELOPE_VERSION = 1;

/** A few bytes of gzip can unpack to gigabytes. */
const MAX_UNPACKED_BYTES = 256 * 1024 * 1024;

/** The checksum covers the key too, so that a value under another's key counts as damaged. */
const headerOf = (codec: Codec, key: string, json: string): string =>
  `angular-build-cache ${ENVELOPE_VERSION} ${codec.hash(key + codec.hash(json))}`;

/** The stored form of a value: gzip of a header line and JSON. */
export function seal(codec: Codec, key: string, value: unknown): Promise<Uint8Array> {
  // Angular's `ɵ` is in every output, and would have the whole text decoded at two bytes a character.
  const json = JSON.stringify(value).replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return codec.gzip(`${headerOf(codec, key, json)}\n${json}`);
}

/** The value, or `undefined` if the bytes are damaged, of another format or of another shape. */
export async function unseal<T>(
  codec: Codec,
  key: string,
  bytes: Uint8Array,
  schema: v.GenericSchema<unknown, T>,
): Promise<T | undefined> {
  try {
    const text = await codec.gunzip(bytes, MAX_UNPACKED_BYTES);
    const lineEnd = text.indexOf('\n');
    const json = text.slice(lineEnd + 1);
    if (text.slice(0, lineEnd) !== headerOf(codec, key, json)) return undefined;
    return v.parse(schema, JSON.parse(json), { abortEarly: true });
  } catch {
    return undefined;
  }
}
