import { messageOf } from 'angular-build-cache/internal';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Terminal } from '../terminal';
import type { BuildSession } from './build-session';

const SHORTEST_PAUSE = 100;
/** The pause is this many times the last look, which keeps an idle watcher's load near 5%. */
const PAUSE_PER_LOOK = 20;
const LONGEST_PAUSE = 2000;

/**
 * Builds after each change, until interrupted. It polls exactly what the last build asked about:
 * absent files and packages too, wherever they lie, and on mounts that send no events.
 */
export async function watch(session: BuildSession, terminal: Terminal): Promise<number> {
  const stop = new AbortController();
  const interrupt = (): void => {
    stop.abort();
    void session.close();
  };
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);

  for (let outdated = true; !stop.signal.aborted;) {
    if (outdated) {
      await session.build().catch((error: unknown) => {
        if (!stop.signal.aborted) terminal.complain(messageOf(error), 'red');
      });
    }
    const start = performance.now();
    outdated = await session.isOutdated();
    const pause = Math.min((performance.now() - start) * PAUSE_PER_LOOK, LONGEST_PAUSE);
    // Also after a change, briefly, for an editor that saves in several steps.
    const delay = outdated ? SHORTEST_PAUSE / 4 : Math.max(pause, SHORTEST_PAUSE);
    await sleep(delay, undefined, { signal: stop.signal }).catch(() => undefined);
  }
  return 0;
}
