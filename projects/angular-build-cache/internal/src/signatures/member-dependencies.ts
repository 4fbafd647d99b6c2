import {
  ALL_MEMBERS,
  memberAddress,
  type Observed,
  splitMemberName,
  STATIC_MARK,
} from '../backend/members';
import type { Address } from '../backend/results';
import type { Dependency, Tracked } from '../files/dependencies';

/**
 * Gives a result one dependency for each class or interface whose `members` it asked for, or else
 * one on `any member` of all that it can see. Those of its `own` file are in its key.
 */
export function withMemberDependencies<Value>(
  { value, dependencies, members }: Observed<Value>,
  own?: string,
): Tracked<Value> {
  if (!members) return { value, dependencies: [...dependencies, ['any member', '', '']] };
  const byOwner = new Map<string, Set<string>>();
  for (const [file, name] of members) {
    if (file === own) continue;
    const [owner, key] = splitMemberName(name);
    const label = `${file}\t${owner}`;
    byOwner.set(label, (byOwner.get(label) ?? new Set()).add(key!));
  }
  const added = [...byOwner.keys()].sort().map((label): Dependency => {
    const keys = byOwner.get(label)!;
    const needed = [...keys].filter((key) => key === allOfSide(key) || !keys.has(allOfSide(key)));
    return ['members', [label, ...needed.sort()].join(' '), ''];
  });
  return { value, dependencies: [...dependencies, ...added] };
}

/** Those that the name of a dependency on `members` lists. */
export function membersNamedBy(name: string): Address[] {
  const tab = name.lastIndexOf('\t');
  const [owner, ...keys] = name.slice(tab + 1).split(' ');
  return keys.map((key) => memberAddress([name.slice(0, tab), owner], key));
}

export const allOfSide = (key: string): string =>
  key.startsWith(STATIC_MARK) ? ALL_MEMBERS.static : ALL_MEMBERS.instance;
