import { currentMode } from './mode';

let hasCached = false;
let isFailing = false;

/** Some build of this process has gone through the cache. */
export function noteCachedBuild(): void {
  hasCached = true;
}

export const hasCachedBuild = (): boolean => hasCached;

/**
 * In the mode `required`, has the process end with 1, and says why. The build itself goes on, so
 * that its own messages are not lost.
 */
export function failIfRequired(say: (line: string) => void): void {
  if (isFailing || currentMode() !== 'required') return;
  isFailing = true;
  say('the mode is "required", so the exit code is 1');
  const fail = (): void => void (process.exitCode ||= 1);
  // The CLI and Nx set the code after the build. The process may also be ending right now.
  process.on('exit', fail);
  fail();
}
