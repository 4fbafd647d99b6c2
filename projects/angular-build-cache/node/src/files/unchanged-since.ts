import type { Stats } from 'node:fs';
import { statOf } from './node-disk';

/** A system stamps files by a clock that lags behind the real one by a few milliseconds. */
const CLOCK_LAG_MILLISECONDS = 20;
/** Some file systems round a time down to two seconds. */
const ROUNDING_MILLISECONDS = 2000;

/** Whether the last change of a file surely came before a time. */
export const isBefore = ({ ctimeMs }: Pick<Stats, 'ctimeMs'>, time: number): boolean =>
  ctimeMs + (ctimeMs % 1000 === 0 ? ROUNDING_MILLISECONDS : CLOCK_LAG_MILLISECONDS) < time;

/**
 * For work that reads files by itself, unseen: what is found at these paths now is what it saw, if
 * it began at `time`. A folder changes when an entry comes or goes.
 */
export function areUnchangedSince(paths: Iterable<string>, time: number): boolean {
  return [...paths].every((path) => isBefore(statOf(path) ?? { ctimeMs: 0 }, time));
}
