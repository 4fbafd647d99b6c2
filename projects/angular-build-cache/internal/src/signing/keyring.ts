import type { Hash } from '../codec';
import { type Signer, signerOf, verifierOf, type Verify } from './ed25519';
import { faultOfKey, type KeyKind } from './key-text';
import { attachSignature, detachSignature } from './signed-value';

/** Whose valid signature a value has: that of this build's signing key, or of another of its keys. */
export type Signatory = 'self' | 'other' | 'nobody';

/** The keys of a build. It trusts its public keys, and the public half of its signing key. */
export class Keyring {
  // Private at run time too, so that logging a store shows no key.
  readonly #signingKey: string | undefined;
  #signer: Promise<Signer> | undefined;
  #verifiers: Promise<Verify[]> | undefined;

  constructor(
    signingKey: string | undefined,
    private readonly publicKeys: readonly string[],
  ) {
    this.#signingKey = signingKey;
  }

  get canSign(): boolean {
    return this.#signingKey !== undefined;
  }

  /** Equal for equal keys, in any order. */
  fingerprint(hash: Hash): string {
    return hash([this.#signingKey, ...[...new Set(this.publicKeys)].sort()].join());
  }

  async sign(key: string, value: Uint8Array): Promise<Uint8Array> {
    const signer = await this.signer();
    // An unsigned upload would replace a signed value with one that every reader refuses.
    if (!signer) throw new Error('a build with a public key needs a signing key to write');
    return attachSignature(key, value, signer.sign);
  }

  async signatoryOf(key: string, value: Uint8Array): Promise<Signatory> {
    const signed = detachSignature(key, value);
    if (!signed) return 'nobody';
    for (const [index, verify] of (await (this.#verifiers ??= this.verifiers())).entries()) {
      if (!(await verify(signed.signature, signed.message))) continue;
      return this.canSign && index === 0 ? 'self' : 'other';
    }
    return 'nobody';
  }

  private async signer(): Promise<Signer | undefined> {
    return this.#signingKey ? (this.#signer ??= signerOf(this.#signingKey)) : undefined;
  }

  private async verifiers(): Promise<Verify[]> {
    const own = (await this.signer())?.publicKey;
    return Promise.all([...(own ? [own] : []), ...this.publicKeys].map(verifierOf));
  }
}

/**
 * Checks the keys at once. Without any there is no keyring.
 *
 * @param names - What errors call each.
 */
export function keyringOf(
  { signingKey, publicKey }: { signingKey?: string; publicKey?: string | readonly string[] },
  names: { signingKey: string; publicKey: string },
): Keyring | undefined {
  if (signingKey === undefined && publicKey === undefined) return undefined;
  const listed = publicKey === undefined ? [] : listOf(publicKey);
  return new Keyring(
    signingKey === undefined ? undefined : checked('private', signingKey, names.signingKey),
    listed.map((key, index) => {
      const name = listed.length > 1 ? `key ${index + 1} of ${names.publicKey}` : names.publicKey;
      return checked('public', key, name);
    }),
  );
}

/** An empty list counts as an empty key, lest it turn the checking of signatures off unnoticed. */
function listOf(given: unknown): unknown[] {
  const list = typeof given === 'string' ? (given.match(/[^\s,]+/g) ?? []) : [given].flat();
  return list.length > 0 ? list : [''];
}

function checked(kind: KeyKind, given: unknown, name: string): string {
  // A key that was read from a file ends in a line break.
  const key = typeof given === 'string' ? given.trim() : given;
  const fault = faultOfKey(kind, key);
  if (!fault) return key as string;
  throw new TypeError(
    `angular-build-cache: ${name} ${fault}. Use the value that "angular-build-cache keygen" prints.`,
  );
}
