import { type Browser, type BrowserContext, chromium, type Page } from 'playwright-core';
import { chromiumOptions } from './chromium.mjs';

/** Long enough for a first compile on a busy machine. */
const PATIENCE_MILLISECONDS = 120_000;

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

/** Someone who has visited no page yet. The browser is closed after the file's tests. */
export async function newVisitor(): Promise<BrowserContext> {
  return visitorOf(await (browser ??= chromium.launch(chromiumOptions())));
}

export async function visitorOf(launched: Browser): Promise<BrowserContext> {
  const visitor = await launched.newContext({ viewport: { width: 1366, height: 800 } });
  visitor.setDefaultTimeout(PATIENCE_MILLISECONDS);
  return visitor;
}

/** Has the browser refuse whatever the page's origin tries to store, until the result is called. */
export async function exhaustQuota(page: Page, url: string): Promise<() => Promise<unknown>> {
  const session = await page.context().newCDPSession(page);
  const { origin } = new URL(url);
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1 });
  return () => session.send('Storage.overrideQuotaForOrigin', { origin });
}

/** From its next load on, the page's first worker is ended without notice while it compiles. */
export async function killFirstWorker(page: Page): Promise<void> {
  await page.addInitScript(() => {
    let isFirst = true;
    window.Worker = class extends Worker {
      constructor(...args: ConstructorParameters<typeof Worker>) {
        super(...args);
        if (!isFirst) return;
        isFirst = false;
        this.addEventListener('message', ({ data }) => data.type === 'answer' && this.terminate());
      }
    };
  });
}
