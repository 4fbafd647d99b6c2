/** The first 32 hex digits of the SHA-256 of the text in UTF-8. */
export type Hash = (text: string) => string;

export interface Codec {
  readonly hash: Hash;
  gzip(text: string): Promise<Uint8Array>;
  /** Rejects if the bytes are not gzip, or unpack to more than `maxBytes`. */
  gunzip(bytes: Uint8Array, maxBytes: number): Promise<string>;
}
