import type { AxeResults } from 'axe-core';
import type { BrowserContext, FrameLocator, Locator, Page } from 'playwright-core';

declare const axe: { run(options: object): Promise<AxeResults> };

/** A tab with the playground, driven as a visitor would. */
export class PlaygroundPage {
  readonly editor: Locator;
  readonly preview: FrameLocator;
  /** Counts those of earlier loads too. */
  workersStarted = 0;

  private constructor(readonly page: Page) {
    this.editor = page.getByRole('textbox', { name: 'Editor' });
    this.preview = page.frameLocator('iframe[title=Preview]');
    page.on('worker', () => this.workersStarted++);
  }

  /** @param prepare - Runs before the page loads. */
  static async open(
    visitor: BrowserContext,
    url: string,
    prepare?: (page: Page) => Promise<unknown>,
  ): Promise<PlaygroundPage> {
    const playground = new PlaygroundPage(await visitor.newPage());
    await prepare?.(playground.page);
    await playground.page.goto(url);
    return playground;
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  /** The status line's counts of compiled and reused modules, once the build has ended. */
  async counts(): Promise<string> {
    const status = this.page.getByRole('status');
    const text = await status
      .filter({ hasText: /^\d+ compiled, \d+ reused, \d+ checked in \d+ ms$/ })
      .innerText();
    return text.replace(/, \d+ checked.*/, '');
  }

  /** Does something that starts a build, and resolves to that build's counts. */
  async countsAfter(act: () => Promise<unknown>): Promise<string> {
    await this.counts();
    // Watched from within the page, as a cached build can start and end between two looks.
    const watch = await this.page.getByRole('status').evaluateHandle((status) => ({
      changed: new Promise((resolve) =>
        new MutationObserver(resolve).observe(status, { characterData: true, subtree: true }),
      ),
    }));
    await act();
    await watch.evaluate(({ changed }) => changed.then(() => undefined));
    return this.counts();
  }

  press(name: string): Promise<string> {
    return this.countsAfter(() => this.button(name).click());
  }

  async write(path: string, source: string): Promise<string> {
    await this.button(path).click();
    await this.button(path).and(this.page.locator('[aria-current=true]')).waitFor();
    return this.countsAfter(async () => {
      await this.editor.press('ControlOrMeta+a');
      await this.page.keyboard.insertText(source);
    });
  }

  async reload(): Promise<string> {
    await this.page.reload();
    return this.counts();
  }

  /** The rules that axe finds seriously broken, each with its elements. */
  async seriousViolations(): Promise<string[]> {
    await this.page.addScriptTag({ path: require.resolve('axe-core/axe.min.js') });
    const { violations } = await this.page.evaluate(() => axe.run({ iframes: false }));
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`);
  }
}
