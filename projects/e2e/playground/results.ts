import { CAFE } from '../browser/programs';
import type { PlaygroundPage } from '../support/playground-page';
import { ALL_REUSED, withHeading } from './sample';

const CART_WITH_TEXT_PRICES = CAFE['cart.ts'].replace('cents: number', 'cents: string');

export function describeResults(warmTab: () => PlaygroundPage): void {
  let tab: PlaygroundPage;
  beforeAll(() => (tab = warmTab()));

  const reasons = () => tab.page.getByLabel('Reasons').innerText();
  const hint = () => tab.page.locator('pg-lesson-bar p').innerText();

  it('shows what a failed build checked and why, and keeps it to pick after the next', async () => {
    await tab.write('cart.ts', CART_WITH_TEXT_PRICES);
    expect(await tab.modules('has errors')).toEqual(expect.arrayContaining(['app.ts', 'cart.ts']));
    expect([await tab.modules('compiled'), await tab.modules('reused')]).toEqual([[], []]);
    const checked = () => tab.graph.locator('[aria-description=checked]').allInnerTexts();
    const firstChecked = await checked();
    expect(firstChecked).toEqual(expect.arrayContaining(['app.ts', 'cart.ts', 'menu-item.ts']));
    expect(firstChecked).not.toContain('highlight.ts');
    expect(await reasons()).toMatch(/app\.ts has 3 errors\s+It was checked because \w+/);

    await tab.open('highlight.ts');
    await tab.countsAfter(() => tab.editor.press('Space'));
    expect(await checked()).toContain('highlight.ts');
    const picker = tab.page.getByLabel('Build to show');
    await picker.selectOption({ index: 1 });
    await tab.page.getByText('Earlier build').waitFor();
    expect(await picker.inputValue()).toMatch(/\(cart\.ts\): failed, \d checked/);
    expect(await checked()).toEqual(firstChecked);

    await tab.press('Restore sample');
    expect(await tab.modules('reused')).toHaveLength(7);
    expect(await picker.inputValue()).toContain(ALL_REUSED);
  });

  it('says of a lesson what its build did, also a second time and in a broken app', async () => {
    const lesson = 'Change a method body';
    await tab.write('price-pipe.ts', CAFE['price-pipe.ts'].replace('toFixed(2)', 'toFixed(1)'));
    await tab.press(lesson);
    expect(await hint()).toContain('the components that use it are reused');
    await tab.press(lesson);
    expect(await tab.press(lesson)).toBe(ALL_REUSED);
    expect(await hint()).toMatch(/^Nothing was compiled/);

    await tab.write('cart.ts', CART_WITH_TEXT_PRICES);
    expect(await hint()).not.toContain('cache had');
    await tab.press('Rename an input');
    expect(await hint()).toBe('The build has errors, so nothing was compiled.');
  });

  it('warns of a whole build for as long as its cause is there', async () => {
    await tab.write('app.ts', CAFE['app.ts'].replace('./app.html', './page.css'));
    await tab.rename('app.html', 'page.css');
    expect(await tab.page.getByRole('alert').innerText()).toContain('built whole');
    await tab.press('Restore sample');
    expect(await tab.page.getByRole('alert').count()).toBe(0);
  });

  it('shows the output of a template, whatever its name', async () => {
    await tab.rename('app.html', 'pages/home.html');
    expect(await tab.output()).toContain('Corner Caf');
    await tab.write('app.ts', CAFE['app.ts'].replace('./app.html', './pages/home.html'));
    await tab.write('pages/home.html', withHeading('Moved'));
    expect(await tab.output()).toMatch(/^\/\/ app\.js\n.*Moved/s);
  });

  it('says that the entry is missing, and runs again when it is back', async () => {
    await tab.rename('main.ts', 'start.ts');
    expect(await tab.page.locator('pg-preview').innerText()).toContain('main.ts, is missing');
    expect(await tab.page.getByRole('alert').count()).toBe(0);
    await tab.rename('start.ts', 'main.ts');
    await tab.preview.getByRole('button', { name: 'Add' }).first().click();
    await tab.preview.getByText('1 in your order').waitFor();
  });

  it('keeps the app in the preview when a link is followed or a form is sent', async () => {
    const order = '(click)="cart.add(menu[0]); $event.stopPropagation()"';
    const links = ['#', '#end', 'about'].map((href) => `<a href="${href}" ${order}>Go</a>`);
    const html = `${links.join(' ')}<form><button ${order}>Go</button></form>
      <h1>{{ cart.count() }} clicks</h1><p style="margin-top: 200vh" id="end">End</p>`;
    await tab.write('app.html', html);
    await tab.preview.getByText('0 clicks').waitFor();
    const body = tab.preview.locator('body');
    // This event comes at once, where the blank page would come some time later.
    await body.evaluate(() => addEventListener('beforeunload', () => (document.title = 'Left')));

    const targets = tab.preview.getByText('Go', { exact: true });
    for (const index of [0, 2, 3, 1]) await targets.nth(index).click();
    await tab.preview.getByText('4 clicks').waitFor();
    expect(await body.evaluate(() => [document.title, scrollY > 0])).toEqual(['Sandbox', true]);
  });
}
