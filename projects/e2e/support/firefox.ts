import type { Browser } from 'playwright-core';
// Later releases of Playwright send a command that Firefox ESR does not know.
import { firefox } from 'playwright-core-firefox';
import { executableOf } from './executable.mjs';

/** Starts the Firefox that `FIREFOX` names, or else the one on `PATH`, over WebDriver BiDi. */
export async function launchFirefox(): Promise<Browser> {
  const executablePath = executableOf('FIREFOX', ['firefox-esr', 'firefox']);
  return (await firefox.launch({ channel: 'moz-firefox', executablePath })) as unknown as Browser;
}
