// A key is its kind and 32 bytes in hex. The kind keeps a private key from being taken for a public one.

export type KeyKind = 'private' | 'public';

const prefixOf = (kind: KeyKind): string => `ed25519-${kind}-`;

export function textOfKey(kind: KeyKind, bytes: Uint8Array): string {
  return prefixOf(kind) + Array.from(bytes, (it) => it.toString(16).padStart(2, '0')).join('');
}

export function bytesOfKey(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(text.slice(-64).match(/../g)!, (digits) => parseInt(digits, 16));
}

/** Why the value is no key of that kind, if so. It is never quoted, as it may be a private key. */
export function faultOfKey(kind: KeyKind, value: unknown): string | undefined {
  if (typeof value !== 'string') return 'is not a string';
  if (value === '') return 'is empty';
  const other = kind === 'private' ? 'public' : 'private';
  if (value.startsWith(prefixOf(other))) return `is a ${other} key, where a ${kind} one belongs`;
  if (new RegExp(`^${prefixOf(kind)}[0-9a-f]{64}$`).test(value)) return undefined;
  return `is not "${prefixOf(kind)}" and 64 hex digits`;
}
