import * as v from 'valibot';
import type { Hash } from '../codec';
import type { Dependency } from '../files/dependencies';

// The stored format, which docs/compatibility.md describes. A store knows no kind of record.

/** Part of the name of every pack, so that releases with different formats can share a store. */
export const FORMAT_VERSION = 3;

export interface StoredRecord {
  readonly kind: string;
  /** That of its kind when it was computed. */
  readonly version: number;
  /** A hash of its kind, version, key and dependencies. A new record replaces one of its id. */
  readonly id: string;
  readonly key: Readonly<Record<string, string>>;
  /** The key broken down further, as JSON. Only the reason for a later miss reads it. */
  readonly details?: string;
  /** The ids of records that were in doubt, perhaps its own too. It stays where it meets those. */
  readonly replaces?: readonly string[];
  /** It is written to no remote store. */
  readonly isLocal?: true;
  /** These two are checked when the record is first a candidate, as most never are. */
  readonly dependencies: Dependency[];
  readonly value: unknown;
}

/** Records by subject, the most recently used first. */
export type Pack = [subject: string, records: StoredRecord[]][];

/** How many records of a kind a subject keeps, so that an undo or a switch of branch is a hit. */
export interface Retention {
  readonly total: number;
  /** Among those whose keys have the same first part, which is as a rule the subject's own text. */
  readonly alike: number;
}

/** A kind that keeps fewer than this has large records, which every reader would have to download. */
const MANY = 8;
const BRANCH_FACTOR = 4;

/** A server has the records of every branch, and those must not push out the main branch's. */
export const retentionOnServer = ({ total, alike }: Retention): Retention =>
  total < MANY ? { total, alike } : { total: total * BRANCH_FACTOR, alike: alike * BRANCH_FACTOR };

export function withId(record: Omit<StoredRecord, 'id'>, hash: Hash): StoredRecord {
  const { kind, version, key, dependencies } = record;
  return { id: hash(JSON.stringify([kind, version, key, dependencies])), ...record };
}

/** Made on demand, so that a bundler can drop this file and its dependency. */
export function packSchema(): v.GenericSchema<unknown, Pack> {
  const isRecord = (record: Partial<StoredRecord> | null): boolean =>
    typeof record?.kind === 'string' &&
    typeof record.id === 'string' &&
    typeof record.version === 'number' &&
    typeof record.key === 'object' &&
    record.key !== null &&
    Array.isArray(record.replaces ?? []);
  const record = v.custom<StoredRecord>((it) => isRecord(it as Partial<StoredRecord> | null));
  return v.array(v.strictTuple([v.string(), v.array(record)]));
}

/** Both lists without repeats. Past a kind's retention the last go; an unknown kind keeps all. */
export function mergeRecords(
  newer: readonly StoredRecord[],
  older: readonly StoredRecord[],
  retentions: ReadonlyMap<string, Retention>,
): StoredRecord[] {
  const ids = new Set<string>();
  const all = [...newer, ...older];
  const replaced = new Set(all.flatMap(({ replaces }) => replaces ?? []));
  const counts = new Map<string, number>();
  const hasRoom = (group: string, limit = Infinity): boolean => {
    const count = counts.get(group) ?? 0;
    counts.set(group, count + 1);
    return count < limit;
  };
  return all.filter(({ id, kind, key, replaces }) => {
    if (ids.has(id) || (replaced.has(id) && !replaces?.includes(id))) return false;
    ids.add(id);
    const { total, alike } = retentions.get(kind) ?? {};
    return hasRoom(JSON.stringify([kind, Object.values(key)[0]]), alike) && hasRoom(kind, total);
  });
}
