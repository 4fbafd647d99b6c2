import type { Hash } from '../codec';
import { isLibrarySubject } from '../files/paths';

/** Few enough to fetch at once; many enough that an edit rewrites little. */
const PROJECT_PACKS = 32;
const LIBRARY_PACK = PROJECT_PACKS;

const keyOfPack = (namespace: string, pack: number, hash: Hash): string =>
  hash(`${namespace} ${pack}`);

/** Gives the key of the pack that has a subject's records, in one namespace. */
export function packKeysIn(namespace: string, hash: Hash): (subject: string) => string {
  const keys: string[] = [];
  return (subject) => {
    const pack = isLibrarySubject(subject) ? LIBRARY_PACK : spread(subject) % PROJECT_PACKS;
    return (keys[pack] ??= keyOfPack(namespace, pack, hash));
  };
}

export const allPackKeysIn = (namespace: string, hash: Hash): string[] =>
  Array.from({ length: LIBRARY_PACK + 1 }, (_, pack) => keyOfPack(namespace, pack, hash));

/** How many subjects that a build did not use stay in a pack, for other branches and projects. */
export const maxOthersBeside = (subject: string): number =>
  isLibrarySubject(subject) ? 20_000 : 256;

/** FNV-1a: it only deals subjects out over packs, and runs for each of them in every build. */
function spread(subject: string): number {
  let sum = 0x811c9dc5;
  for (let index = 0; index < subject.length; index++) {
    sum = Math.imul(sum ^ subject.charCodeAt(index), 0x01000193);
  }
  return sum >>> 16;
}
