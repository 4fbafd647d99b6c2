// A signature lies in the extra field of a value's gzip header (RFC 1952). So it is checked before
// anything is unpacked, and a reader without keys unpacks the value as any other.

type Bytes = Uint8Array<ArrayBuffer>;

const GZIP_HEADER_BYTES = 10;
const SIGNATURE_BYTES = 64;
const SIGNED_HEADER = [
  // gzip with an extra field, from no particular time or system.
  0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 255,
  // The field has 68 bytes: one entry, named "AS", of 64.
  68, 0, 0x41, 0x53, 64, 0,
];

/** @param gzip - As a codec makes it: with none of the header's optional parts. */
export async function attachSignature(
  key: string,
  gzip: Uint8Array,
  sign: (message: Bytes) => Promise<Uint8Array>,
): Promise<Uint8Array> {
  const body = gzip.subarray(GZIP_HEADER_BYTES);
  return concat(SIGNED_HEADER, await sign(messageOf(key, body)), body);
}

/** A value's signature and what it must have signed, or `undefined` if it has none. */
export function detachSignature(
  key: string,
  value: Uint8Array,
): { signature: Bytes; message: Bytes } | undefined {
  const bodyStart = SIGNED_HEADER.length + SIGNATURE_BYTES;
  if (value.length < bodyStart || SIGNED_HEADER.some((byte, at) => value[at] !== byte)) {
    return undefined;
  }
  return {
    signature: concat(value.subarray(SIGNED_HEADER.length, bodyStart)),
    message: messageOf(key, value.subarray(bodyStart)),
  };
}

/** The key is signed too, so that a server cannot give one value for another. */
const messageOf = (key: string, body: Uint8Array): Bytes =>
  concat(new TextEncoder().encode(`angular-build-cache ${key}\n`), body);

function concat(...parts: ArrayLike<number>[]): Bytes {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
