import type { AxeResults } from 'axe-core';
import type { BrowserContext, FrameLocator, Locator, Page } from 'playwright-core';

declare const axe: { run(options: object): Promise<AxeResults> };

/** A tab with the playground, driven as a visitor would. */
export class PlaygroundPage {
  readonly editor: Locator;
  readonly graph: Locator;
  readonly preview: FrameLocator;
  /** Counts those of earlier loads too. */
  workersStarted = 0;

  private constructor(readonly page: Page) {
    this.editor = page.getByRole('textbox', { name: 'Editor' });
    this.graph = page.getByLabel('Module graph');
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

  /** The modules that the graph shows in that state. */
  async modules(state: string): Promise<string[]> {
    const nodes = this.graph.getByRole('button', { name: new RegExp(`, ${state}$`) });
    return (await nodes.allInnerTexts()).sort();
  }

  async paths(): Promise<string[]> {
    const files = this.page.getByRole('list', { name: 'Files' }).getByRole('button');
    return (await files.allInnerTexts()).sort();
  }

  async open(path: string): Promise<void> {
    await this.button(path).click();
    await this.button(path).and(this.page.locator('[aria-current=true]')).waitFor();
  }

  async read(path: string): Promise<string> {
    await this.open(path);
    await this.editor.waitFor();
    return (await this.editor.locator('.cm-line').allTextContents()).join('\n');
  }

  /** That of the open file. */
  async output(): Promise<string> {
    await this.button('Output').click();
    const output = await this.page.getByLabel('Compiled output').innerText();
    await this.button('Source').click();
    return output;
  }

  add(path: string): Promise<string> {
    return this.name('Add file', path);
  }

  async rename(from: string, path: string): Promise<string> {
    await this.open(from);
    return this.name('Rename file', path);
  }

  async write(path: string, source: string): Promise<string> {
    await this.open(path);
    return this.countsAfter(async () => {
      await this.editor.press('ControlOrMeta+a');
      // Pasted, as Playwright's `insertText` garbles the lines in Firefox.
      await this.editor.evaluate((editor, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData('text/plain', text);
        const paste = new Event('paste', { bubbles: true, cancelable: true });
        editor.dispatchEvent(Object.assign(paste, { clipboardData }));
      }, source);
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

  private async name(button: string, path: string): Promise<string> {
    await this.button(button).click();
    await this.page.getByLabel('File name').fill(path);
    return this.press('Save');
  }
}
