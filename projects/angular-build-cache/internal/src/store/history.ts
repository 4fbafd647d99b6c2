import type { BuildRecord, RecordKind } from './records';

/**
 * How many records of a kind a subject keeps, so that an undo or a branch switch is a hit: in all,
 * and among those whose needs begin alike. For a module, needs begin with its own inputs; for a
 * folder, with the name that is resolved.
 */
const LIMITS: Record<RecordKind, { inAll: number; alike: number }> = {
  resolution: { inAll: 65_536, alike: 3 },
  outline: { inAll: 16, alike: 2 },
  program: { inAll: 16, alike: 1 },
  analysis: { inAll: 16, alike: 16 },
  inference: { inAll: 16, alike: 6 },
  libraries: { inAll: 8, alike: 1 },
  usage: { inAll: 16, alike: 6 },
  check: { inAll: 16, alike: 6 },
  ordered: { inAll: 4, alike: 1 },
  style: { inAll: 64, alike: 4 },
  output: { inAll: 12, alike: 4 },
  memo: { inAll: 8, alike: 3 },
  options: { inAll: 1, alike: 1 },
};

/** Joins the parts of a record's needs. */
export const needsOf = (...parts: string[]): string => parts.join('\n');

/** The records of one subject, which is a file or a folder, the most recently used first. */
export class History {
  records: BuildRecord[] = [];

  find<Kind extends RecordKind>(
    kind: Kind,
    accepts: (record: BuildRecord<Kind>) => boolean,
  ): BuildRecord<Kind> | undefined {
    return this.records.find(
      (record): record is BuildRecord<Kind> =>
        record.kind === kind && accepts(record as BuildRecord<Kind>),
    );
  }

  /** Makes a record, known or new, the last of its kind to be dropped. */
  use(record: BuildRecord): void {
    const index = this.records.indexOf(record);
    if (index === 0) return;
    if (index > 0) this.records.splice(index, 1);
    this.records.unshift(record);
  }

  /** Takes in the records that it lacks, as the least recent. Returns whether there were any. */
  absorb(records: readonly BuildRecord[]): boolean {
    const known = new Set(this.records.map(({ id }) => id));
    this.records = this.records.concat(records.filter(({ id }) => !known.has(id)));
    return this.records.length > known.size;
  }

  /** Left to the end of a build, so that no record goes before it was looked for. */
  trim(): void {
    this.records = mergeRecords(this.records, []);
  }
}

/** Both lists without repeats and within the limits, which drop from the end. */
export function mergeRecords(
  newer: readonly BuildRecord[],
  older: readonly BuildRecord[],
): BuildRecord[] {
  const ids = new Set<string>();
  const counts = new Map<string, number>();
  const hasRoom = (group: string, limit: number): boolean => {
    const count = counts.get(group) ?? 0;
    counts.set(group, count + 1);
    return count < limit;
  };
  return [...newer, ...older].filter(({ id, kind, needs }) => {
    if (ids.has(id)) return false;
    ids.add(id);
    const { inAll, alike } = LIMITS[kind];
    return hasRoom(`${kind} ${needs.split('\n', 1)[0]}`, alike) && hasRoom(kind, inAll);
  });
}
