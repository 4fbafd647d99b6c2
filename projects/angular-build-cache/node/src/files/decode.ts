import { isUtf8 } from 'node:buffer';

/**
 * The text that TypeScript would read, as valid UTF-8: from UTF-16 if a byte order mark says so, and
 * without the mark. It stays in bytes because a cached build only hashes most files.
 */
export function toUtf8(bytes: Buffer): { utf8: Buffer; malformed: boolean } {
  const mark = bytes.length < 2 ? 0 : bytes.readUInt16BE();
  if (mark === 0xfeff || mark === 0xfffe) {
    const units = Buffer.from(bytes.subarray(2, bytes.length & ~1));
    if (mark === 0xfeff) units.swap16();
    const text = units.toString('utf16le');
    // The mark of UTF-32 begins with that of UTF-16.
    const looksLikeUtf32 = text[0] === '\0';
    const malformed = looksLikeUtf32 || /\p{Surrogate}/u.test(text) || bytes.length % 2 === 1;
    return { utf8: Buffer.from(text), malformed };
  }
  const utf8 = bytes.subarray(mark === 0xefbb && bytes[2] === 0xbf ? 3 : 0);
  if (!isUtf8(utf8)) return { utf8: Buffer.from(utf8.toString()), malformed: true };
  // UTF-16 without a mark is valid UTF-8 by the letter, with a zero in every other byte.
  return { utf8, malformed: bytes.length >= 2 && (bytes[0] === 0 || bytes[1] === 0) };
}

export const decode = (bytes: Buffer): string => toUtf8(bytes).utf8.toString();
