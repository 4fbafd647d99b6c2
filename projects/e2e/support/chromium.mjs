// Plain JavaScript, as the benchmark shares it with the tests.
import { executableOf } from './executable.mjs';

/**
 * The options for Playwright to start the Chromium that `CHROMIUM` names, or else the one on `PATH`.
 *
 * @returns {import('playwright-core').LaunchOptions}
 */
export function chromiumOptions() {
  const executablePath = executableOf('CHROMIUM', ['chromium', 'chromium-browser']);
  return { executablePath, args: ['--disable-gpu', '--disable-quic'] };
}
