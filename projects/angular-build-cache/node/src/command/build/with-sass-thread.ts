import {
  type Backend,
  type BackendTask,
  ReadGuard,
  type Sheet,
  type Style,
  type Tracked,
  type Versions,
} from 'angular-build-cache/internal';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { dirname } from 'pathe';
import type { SassJob } from './sass-thread';

/** Fewer are compiled in less time than it takes to start a thread and load Sass in it. */
const MIN_SHEETS = 16;

/** Has many Sass sheets compiled on another core, while this one checks types. */
export function withSassThread(
  backend: Backend,
  task: BackendTask,
  versions: Versions,
  script: URL,
): Backend {
  const compileHere = backend.compileStyles.bind(backend);
  const guard = new ReadGuard(task.project.root, task.files, 'everywhere');

  backend.compileStyles = async (sheets) => {
    if (sheets.length < MIN_SHEETS) return compileHere(sheets);
    const job = { sheets, includePaths: task.project.styles.includePaths, version: versions.sass };
    const results = await runJob(job, script, task.signal);
    // The thread has its own view of the disk, and a file may have changed between the two.
    const isValid = ({ path }: Sheet, index: number): boolean =>
      !!results[index] && !guard.changedFileAmong(results[index].dependencies, dirname(path));
    const kept = sheets.map((sheet, index) => (isValid(sheet, index) ? results[index] : undefined));
    const rest = await compileHere(sheets.filter((_, index) => !kept[index]));
    return kept.map((style) => style ?? rest.shift()!);
  };
  return backend;
}

/** Gives no results if the thread cannot start or fails. */
async function runJob(
  job: SassJob,
  script: URL,
  signal: AbortSignal,
): Promise<(Tracked<Style> | undefined)[]> {
  let worker: Worker | undefined;
  try {
    worker = new Worker(script, { workerData: job });
    return (await once(worker, 'message', { signal }))[0] as (Tracked<Style> | undefined)[];
  } catch {
    return [];
  } finally {
    void worker?.terminate();
  }
}
