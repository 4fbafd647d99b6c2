import { type BuildResult, messageOf } from 'angular-build-cache/internal';
import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname } from 'pathe';

/** Adds a line in one write, so that builds which share the file do not mix theirs. */
export function appendReport(file: string, result: Omit<BuildResult, 'outputs'>): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    appendFileSync(file, `${JSON.stringify({ ...result, outputs: undefined })}\n`);
  } catch (cause) {
    const problem = `ANGULAR_BUILD_CACHE_REPORT, or "report" in package.json, names a file that cannot be written`;
    throw new Error(`angular-build-cache: ${problem}: ${messageOf(cause)}`, { cause });
  }
}
