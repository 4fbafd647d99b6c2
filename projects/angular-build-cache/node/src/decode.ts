import { isUtf8 } from 'node:buffer';

/** Decodes as TypeScript does: UTF-16 if a byte order mark says so, else UTF-8, without the mark. */
export function decode(bytes: Buffer): { text: string; malformed: boolean } {
  const mark = bytes.length < 2 ? 0 : bytes.readUInt16BE();
  if (mark === 0xfeff || mark === 0xfffe) {
    const units = Buffer.from(bytes.subarray(2, bytes.length & ~1));
    if (mark === 0xfeff) units.swap16();
    const raw = units.toString('utf16le');
    // Halves of pairs all hash alike, so they must not tell two texts apart.
    const text = raw.replace(/\p{Surrogate}/gu, '\uFFFD');
    // The mark of UTF-32 begins with that of UTF-16.
    const looksLikeUtf32 = text[0] === '\0';
    return { text, malformed: looksLikeUtf32 || text !== raw || bytes.length % 2 === 1 };
  }
  const start = mark === 0xefbb && bytes[2] === 0xbf ? 3 : 0;
  // UTF-16 without a mark is valid UTF-8 by the letter, with a zero in every other byte.
  const looksLikeUtf16 = bytes.length >= 2 && (bytes[0] === 0 || bytes[1] === 0);
  return { text: bytes.toString('utf8', start), malformed: looksLikeUtf16 || !isUtf8(bytes) };
}
