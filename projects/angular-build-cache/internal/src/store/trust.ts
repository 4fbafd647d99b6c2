import type { Hash } from '../codec';
import type { Store } from './store';
import type { Keyring } from '../signing/keyring';

/** How a build tells which of a store's values it may take. */
export interface Trust {
  /** The key that the store has a value under. */
  placeOf(key: string): string;
  /** An `inherited` value is good, but signed by another key than this build signs with. */
  judge(place: string, value: Uint8Array): Promise<'good' | 'inherited' | 'refused'>;
  /** The value as it is stored. */
  stamp(place: string, value: Uint8Array): Promise<Uint8Array>;
}

const BLIND: Trust = {
  placeOf: (key) => key,
  judge: async () => 'good',
  stamp: async (_, value) => value,
};

export function trustIn(store: Store, keyring: Keyring | undefined, hash: Hash): Trust {
  if (!keyring) return BLIND;
  if (store.isLocal && !keyring.canSign) {
    // A reader cannot sign what it compiles, so it keeps its records apart from those that builds
    // with other keys, or with none, have fetched.
    const fingerprint = keyring.fingerprint(hash);
    return { ...BLIND, placeOf: (key) => hash(`${fingerprint} ${key}`) };
  }
  // A writer checks its local store too, or it would sign whatever another build has left there.
  return {
    placeOf: BLIND.placeOf,
    async judge(place, value) {
      const signatory = await keyring.signatoryOf(place, value);
      if (signatory === 'nobody') return 'refused';
      return signatory === 'other' && keyring.canSign ? 'inherited' : 'good';
    },
    stamp: (place, value) => keyring.sign(place, value),
  };
}
