// Ed25519 from Web Crypto, which Node and browsers share.
import { bytesOfKey, textOfKey } from './key-text';

type Bytes = Uint8Array<ArrayBuffer>;
export type Verify = (signature: Bytes, message: Bytes) => Promise<boolean>;

export interface Signer {
  readonly publicKey: string;
  sign(message: Bytes): Promise<Uint8Array>;
}

const ALGORITHM = 'Ed25519';
/** Web Crypto takes no bare private key. This is what precedes one in PKCS #8, by RFC 8410. */
const PKCS8_START = [48, 46, 2, 1, 0, 48, 5, 6, 3, 43, 101, 112, 4, 34, 4, 32];

export async function generateKeys(): Promise<{ signingKey: string; publicKey: string }> {
  const signingKey = textOfKey('private', crypto.getRandomValues(new Uint8Array(32)));
  return { signingKey, publicKey: (await signerOf(signingKey)).publicKey };
}

export async function signerOf(signingKey: string): Promise<Signer> {
  const pkcs8 = Uint8Array.of(...PKCS8_START, ...bytesOfKey(signingKey));
  const key = await subtle().importKey('pkcs8', pkcs8, ALGORITHM, true, ['sign']);
  // Only this export derives the public half.
  const { x } = await subtle().exportKey('jwk', key);
  const half = atob(x!.replaceAll('-', '+').replaceAll('_', '/'));
  const publicBytes = Uint8Array.from(half, (character) => character.charCodeAt(0));
  return {
    publicKey: textOfKey('public', publicBytes),
    sign: async (message) => new Uint8Array(await subtle().sign(ALGORITHM, key, message)),
  };
}

export async function verifierOf(publicKey: string): Promise<Verify> {
  const key = await subtle().importKey('raw', bytesOfKey(publicKey), ALGORITHM, false, ['verify']);
  return (signature, message) => subtle().verify(ALGORITHM, key, signature, message);
}

function subtle(): SubtleCrypto {
  if (globalThis.crypto?.subtle) return crypto.subtle;
  throw new Error('signatures need Web Crypto, which a page has only on HTTPS or localhost');
}
