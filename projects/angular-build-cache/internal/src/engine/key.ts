import * as v from 'valibot';
import type { Hash } from '../codec';
import { parseJson } from '../parse-json';
import type { StoredRecord } from '../store/records';

/**
 * All that is known to matter before a value is computed, by label. A part that is `undefined`
 * matches any record, and its own record serves no lookup that has the part.
 */
export type Key = Readonly<Record<string, string | Composite | undefined>>;

/** A part that stands for several. Lookups go by `hash`; only the reason for a miss needs `parts`. */
export interface Composite {
  /** '' for a mere heading, which has changed if one of its parts has. */
  readonly hash: string;
  parts(): Key;
}

/** A part that differs between two keys. `before` or `now` is absent if it came or went. */
export interface Change {
  readonly label: string;
  readonly before: string | undefined;
  readonly now: string | undefined;
  readonly within: readonly Change[];
}

type Details = [label: string, value: string, parts?: Details | null][];

const valueOf = (part: Key[string]): string | undefined =>
  typeof part === 'object' ? part.hash : part;

/** Enough of a hash to tell which part to name in a reason. */
export const short = (hash: string): string => hash.slice(0, 8);

export const combine = (parts: Key, hash: Hash): Composite => ({
  hash: hash(Object.values(parts).map(valueOf).join()),
  parts: () => parts,
});

export const heading = (entries: Iterable<readonly [string, string]>): Composite => ({
  hash: '',
  parts: () => Object.fromEntries(entries),
});

export function flatten(key: Key): StoredRecord['key'] {
  const flat: Record<string, string> = {};
  for (const label in key) if (key[label] !== undefined) flat[label] = valueOf(key[label])!;
  return flat;
}

export function matches(stored: StoredRecord['key'], key: Key): boolean {
  for (const label in key) {
    if (key[label] !== undefined && valueOf(key[label]) !== stored[label]) return false;
  }
  for (const label in stored) if (!(label in key)) return false;
  return true;
}

export function detailsOf(key: Key, hash: Hash, isNested = false): Details {
  return Object.entries(key).flatMap(([label, part]): Details => {
    if (typeof part !== 'object') return part === undefined ? [] : [[label, part]];
    const value = isNested && part.hash ? short(hash(part.hash)) : part.hash;
    return [[label, value, detailsOf(part.parts(), hash, true)]];
  });
}

type StoredKey = Pick<StoredRecord, 'key' | 'details'>;

export function changesBetween(before: StoredKey, now: StoredKey): Change[] {
  const details: v.GenericSchema<unknown, Details> = v.array(
    v.tuple([v.string(), v.string(), v.nullish(v.lazy(() => details))]),
  );
  const read = (record: StoredKey): Details =>
    parseJson(details, record.details) ?? Object.entries(record.key);
  return compare(read(before), read(now));
}

function compare(before: Details, now: Details): Change[] {
  const [old, fresh] = [before, now].map((all) => new Map(all.map((it) => [it[0], it])));
  return [...new Set([...fresh.keys(), ...old.keys()])].flatMap((label) => {
    const [[, was, oldParts] = [], [, is, newParts] = []] = [old.get(label), fresh.get(label)];
    if (was === is && is !== '') return [];
    const within = oldParts && newParts ? compare(oldParts, newParts) : [];
    return was === is && within.length === 0 ? [] : { label, before: was, now: is, within };
  });
}
