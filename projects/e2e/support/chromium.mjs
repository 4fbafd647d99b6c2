// Plain JavaScript, as the benchmark shares it with the tests.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/**
 * The options for Playwright to start the Chromium that `CHROMIUM` names, or else the one on `PATH`.
 *
 * @returns {import('playwright-core').LaunchOptions}
 */
export function chromiumOptions() {
  const executablePath =
    process.env.CHROMIUM ??
    (process.env.PATH ?? '')
      .split(delimiter)
      .flatMap((folder) => [join(folder, 'chromium'), join(folder, 'chromium-browser')])
      .find((path) => existsSync(path));
  if (!executablePath) {
    throw new Error('Found no chromium on PATH. Install it, or set CHROMIUM to its full path.');
  }
  return { executablePath, args: ['--disable-gpu', '--disable-quic'] };
}
