import { mergeRecords, type Pack, type Retention, type StoredRecord } from './records';

export type PackContents = Map<string, readonly StoredRecord[]>;

/** The subjects of a build that share a pack, and how many others the pack may keep. */
export interface PackUpdate {
  readonly contents: PackContents;
  readonly maxOthers: number;
  readonly retentions: ReadonlyMap<string, Retention>;
}

export function mergePack(
  { contents, maxOthers, retentions }: PackUpdate,
  stored: PackContents,
): Pack {
  const own: Pack = [...contents].map(([subject, records]) => [
    subject,
    mergeRecords(records, stored.get(subject) ?? [], retentions),
  ]);
  const others = [...stored].filter(([subject]) => !contents.has(subject));
  return [...own, ...(others.slice(0, maxOthers) as Pack)];
}

/** The ids go first, as they differ in most cases and take no time to compare. */
export function isSamePack(a: Pack, b: PackContents): boolean {
  return (
    JSON.stringify(a, ['id']) === JSON.stringify([...b], ['id']) &&
    JSON.stringify(a) === JSON.stringify([...b])
  );
}

/** Names the records of a pack. A correction may have the id of the record that it replaces. */
export const recordsIn = (pack: Pack | PackContents): Set<string> =>
  new Set(
    [...pack].flatMap(([subject, records]) =>
      records.map(({ id, replaces }) => `${id} ${replaces} ${subject}`),
    ),
  );

export function recordsAdded(before: PackContents, after: Pack): string[] {
  const known = recordsIn(before);
  return [...recordsIn(after)].filter((it) => !known.has(it));
}
