import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';

/** Not Web Crypto, which is asynchronous and missing from pages served over plain HTTP. */
export function hash(text: string): string {
  return bytesToHex(sha256(new TextEncoder().encode(text)).subarray(0, 16));
}
