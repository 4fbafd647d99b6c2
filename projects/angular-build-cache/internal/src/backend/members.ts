import type { Tracked } from '../files/dependencies';
import type { Address, Declaration } from './results';

/** A result of TypeScript's checker. */
export interface Observed<Value> extends Tracked<Value> {
  /** Those that the checker asked for, present or not. Absent if it may have used any. */
  readonly members?: readonly Address[];
}

/** Begins the key of a static member. */
export const STATIC_MARK = ':';

/** The keys that stand for all members of a side, in their order. */
export const ALL_MEMBERS = { instance: '*', static: ':*' } as const;

export const memberAddress = ([file, owner]: Address, key: string): Address => [
  file,
  `${owner}.${key}`,
];

/** The parts of the name in an address. A declaration has no key. */
export function splitMemberName(name: string): [owner: string, key?: string] {
  const dot = name.indexOf('.');
  return dot < 0 ? [name] : [name.slice(0, dot), name.slice(dot + 1)];
}

export const hasInferredTypes = ({ source, members }: Declaration): boolean =>
  !!source || members.some(([, , it]) => it);
