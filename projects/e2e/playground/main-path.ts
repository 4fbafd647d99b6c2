import type { PlaygroundPage } from '../support/playground-page';
import { ALL_COMPILED, ALL_REUSED, ONE_COMPILED, withHeading } from './sample';

/** From a first visit to a reload: what is tested in each browser. */
export function describeMainPath(newTab: () => PlaygroundPage): void {
  let tab: PlaygroundPage;
  beforeAll(() => (tab = newTab()));

  it('compiles the sample on the first visit, and runs it in a sandbox', async () => {
    expect([await tab.counts(), tab.workersStarted]).toEqual([ALL_COMPILED, 1]);
    await tab.preview.getByRole('button', { name: 'Add' }).first().click();
    await tab.preview.getByText('1 in your order').waitFor();
    expect(await tab.preview.locator('footer strong').innerText()).toBe('$2.50');
    const sandbox = await tab.page.getByTitle('Preview').getAttribute('sandbox');
    expect(sandbox).toBe('allow-scripts allow-forms');
  });

  it('compiles one module for an edit of app.html, and shows its preview and output', async () => {
    expect(await tab.write('app.html', withHeading('Tea House'))).toBe(ONE_COMPILED);
    await tab.preview.getByRole('heading', { name: 'Tea House' }).waitFor();
    expect(await tab.output()).toMatch(/ɵɵtext.*Tea House/);
  });

  it('shows a type error at its line, keeps the last good preview, and recovers', async () => {
    await tab.write('app.html', withHeading('{{ cart.missing }}'));
    expect(await tab.page.getByLabel('Problems').textContent()).toMatch(/app\.html:2:15.*TS2339/);
    const mark = tab.editor.locator('.cm-line').nth(1).locator('.cm-lintRange-error');
    expect(await mark.innerText()).toBe('missing');
    await tab.page.getByText('Last good build').waitFor();
    expect(await tab.preview.getByRole('heading').innerText()).toBe('Corner Café');

    expect(await tab.write('app.html', withHeading('{{ cart.count() }} cups'))).toBe(ONE_COMPILED);
    await tab.preview.getByRole('heading', { name: '0 cups' }).waitFor();
    expect(await tab.page.getByLabel('Problems').count()).toBe(0);
  });

  it('keeps an edit over a reload, which compiles nothing and starts no worker', async () => {
    await tab.write('app.html', withHeading('Kept'));
    await tab.countsAfter(() => tab.page.keyboard.type('!'));
    const { workersStarted } = tab;
    expect(await tab.reload()).toBe(ALL_REUSED);
    await tab.preview.getByRole('heading', { name: 'Kept' }).waitFor();
    expect(await tab.editor.innerText()).toMatch(/<h1>Kept<\/h1>.*!$/s);
    expect(tab.workersStarted).toBe(workersStarted);
  });
}
