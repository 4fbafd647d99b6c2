import { statOf } from './node-disk';

/** A system stamps files by a clock that lags behind the real one by a few milliseconds. */
const CLOCK_LAG_MILLISECONDS = 20;
/** Some file systems round a time down to two seconds. */
const ROUNDING_MILLISECONDS = 2000;

/**
 * For work that reads files by itself, unseen: what is found at these paths now is what it saw, if
 * it began at `time`. A folder changes when an entry comes or goes.
 */
export function areUnchangedSince(paths: Iterable<string>, time: number): boolean {
  return [...paths].every((path) => {
    const changed = statOf(path)?.ctimeMs ?? 0;
    return changed + (changed % 1000 === 0 ? ROUNDING_MILLISECONDS : CLOCK_LAG_MILLISECONDS) < time;
  });
}
