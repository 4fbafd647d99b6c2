import type { BrowserContext } from 'playwright-core';
import { CAFE } from './browser/programs';
import { exhaustQuota, killFirstWorker, newVisitor } from './support/browser';
import { PlaygroundPage } from './support/playground-page';
import { run } from './support/run';
import { serveFolder } from './support/static-server.mjs';

const ALL_COMPILED = '7 compiled, 0 reused';
const ALL_REUSED = '0 compiled, 7 reused';
const ONE_COMPILED = '1 compiled, 6 reused';
const IMPORTS_IN_SAMPLE = 7;

const withHeading = (heading: string): string => CAFE['app.html'].replace('Corner Café', heading);

let server: Awaited<ReturnType<typeof serveFolder>>;
let url: string;

beforeAll(async () => {
  await run('.', ['npm', 'run', 'build:playground']);
  // From the folder above, as a site need not have the playground at its top.
  server = await serveFolder('dist/playground');
  url = `${server.url}browser/`;
});
afterAll(() => server.close());

describe('for one visitor', () => {
  let visitor: BrowserContext;
  let tab: PlaygroundPage;
  let firstCounts: string;

  beforeAll(async () => {
    visitor = await newVisitor();
    tab = await PlaygroundPage.open(visitor, url);
    firstCounts = await tab.counts();
  });
  afterEach(() => tab.press('Restore sample'));
  afterAll(() => visitor.close());

  it('compiles the sample on the first visit, and runs it in a sandbox', async () => {
    expect([firstCounts, tab.workersStarted]).toEqual([ALL_COMPILED, 1]);
    await tab.preview.getByRole('button', { name: 'Add' }).first().click();
    await tab.preview.getByText('1 in your order').waitFor();
    expect(await tab.preview.locator('footer strong').innerText()).toBe('$2.50');
    const sandbox = await tab.page.getByTitle('Preview').getAttribute('sandbox');
    expect(sandbox).toBe('allow-scripts allow-forms');
  });

  it('compiles one module for an edit of app.html, and shows its preview and output', async () => {
    expect(await tab.write('app.html', withHeading('Tea House'))).toBe(ONE_COMPILED);
    await tab.preview.getByRole('heading', { name: 'Tea House' }).waitFor();
    await tab.button('Output').click();
    expect(await tab.page.getByLabel('Compiled output').innerText()).toMatch(/ɵɵtext.*Tea House/);
    await tab.button('Source').click();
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

  it.each([
    ['Change a method body', ['price-pipe.ts'], /price-pipe\.ts was compiled because/],
    ['Rename an input', ['app.ts', 'badge.ts'], /app\.ts was compiled because.*badge\.ts/],
    ['Make a selector match', ['app.ts', 'highlight.ts'], /app\.ts was compiled because.*h1/],
  ])('teaches a rule with "%s"', async (lesson, compiled, reason) => {
    await tab.press(lesson);
    const graph = tab.page.getByLabel('Module graph');
    const names = await graph.getByRole('button', { name: /, compiled$/ }).allInnerTexts();
    expect(names.sort()).toEqual(compiled);
    expect(await graph.locator('svg path').count()).toBe(IMPORTS_IN_SAMPLE);
    expect(await tab.page.locator('.reason').innerText()).toMatch(reason);
    await tab.button('cart.ts, reused').click();
    await tab.page.getByText('cart.ts was reused').waitFor();
    expect(await tab.press(lesson)).toBe(ALL_REUSED);
  });

  it('adds, renames and deletes a file by keyboard', async () => {
    const { keyboard } = tab.page;
    const name = (button: string, path: string) =>
      tab.countsAfter(async () => {
        await tab.button(button).press('Enter');
        await tab.page.locator('input:focus').waitFor();
        await keyboard.type(path);
        await keyboard.press('Enter');
      });
    const files = () => tab.page.getByRole('list', { name: 'Files' }).innerText();

    expect(await name('Add file', 'note.ts')).toBe('1 compiled, 7 reused');
    await name('Rename file', 'ui/memo.ts');
    expect(await files()).toMatch(/menu-item\.ts\s+price-pipe\.ts\s+ui\/memo\.ts$/);
    await keyboard.press('Tab');
    expect(await tab.countsAfter(() => keyboard.press('Enter'))).toBe(ALL_REUSED);
    expect(await files()).not.toContain('memo');

    await tab.editor.press('Tab');
    expect(await tab.editor.evaluate((editor) => editor === document.activeElement)).toBe(false);
  });

  it('shows file names, messages and runtime errors as text', async () => {
    const markup = '<img src=x class=injected>';
    await tab.write('main.ts', `${CAFE['main.ts']}throw new Error('${markup}');`);
    expect(await tab.page.getByRole('alert').innerText()).toBe(`Runtime error: ${markup}`);

    await tab.button('Add file').click();
    await tab.page.getByLabel('File name').fill(`${markup}.ts`);
    await tab.press('Save');
    await tab.button(`${markup}.ts, compiled`).click();
    await tab.write(`${markup}.ts`, `export const count: 1 = '${markup}';`);
    expect(await tab.page.getByLabel('Problems').innerText()).toContain(`Type '"${markup}"'`);
    expect(await tab.page.locator('.injected').count()).toBe(0);
  });

  it('shows an error that a listener of the preview throws', async () => {
    const failing = CAFE['cart.ts'].replace(
      /this\.drinks\.update.*/,
      'throw new Error(drink.name);',
    );
    await tab.write('cart.ts', failing);
    await tab.write('app.html', withHeading('Sold out'));
    await tab.preview.getByText('Sold out').waitFor();
    await tab.preview.getByRole('button', { name: 'Add' }).first().click();
    expect(await tab.page.getByRole('alert').innerText()).toBe('Runtime error: Espresso');
  });

  it.each([
    ['light', 1366],
    ['dark', 1366],
    ['light', 360],
  ] as const)('has no serious violation for axe in %s, %i wide', async (colorScheme, width) => {
    await tab.page.emulateMedia({ colorScheme });
    await tab.page.setViewportSize({ width, height: 800 });
    await tab.press('Rename an input');
    expect(await tab.seriousViolations()).toEqual([]);

    await tab.write('app.html', '<h1>{{ cart.missing }}</h1>');
    await tab.button('Add file').click();
    await tab.button('Save').click();
    expect(await tab.seriousViolations()).toEqual([]);
    expect(await tab.page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    await tab.button('Cancel').click();
    await tab.page.setViewportSize({ width: 1366, height: 800 });
  });

  it('keeps an edit over a reload, which compiles nothing and starts no worker', async () => {
    await tab.write('app.html', withHeading('Kept'));
    const { workersStarted } = tab;
    expect(await tab.reload()).toBe(ALL_REUSED);
    await tab.preview.getByRole('heading', { name: 'Kept' }).waitFor();
    expect(await tab.editor.innerText()).toContain('<h1>Kept</h1>');
    expect(tab.workersStarted).toBe(workersStarted);
  });

  it('shows the cache, and clears both memory and IndexedDB', async () => {
    const figure = (name: string) => tab.page.locator(`dt:text-is("${name}") + dd`).innerText();
    for (const name of ['Entries', 'Hits', 'Misses']) expect(await figure(name)).toMatch(/^[1-9]/);
    await tab.button('Clear cache').click();
    await tab.page.getByLabel('Changes of the cache').getByText('all entries').waitFor();
    expect(await figure('Entries')).toBe('0');
    expect(await tab.reload()).toBe(ALL_COMPILED);
  });
});

it('builds in two tabs at once, after which neither needs to compile', async () => {
  const visitor = await newVisitor();
  const tabs = await Promise.all([1, 2].map(() => PlaygroundPage.open(visitor, url)));
  for (const tab of tabs) await tab.preview.getByText('Corner Café').waitFor();
  for (const tab of tabs) {
    expect(await tab.page.getByRole('alert').count()).toBe(0);
    expect(await tab.reload()).toBe(ALL_REUSED);
  }
  await visitor.close();
});

it('tells of a killed worker and of a full store, and builds all the same', async () => {
  const visitor = await newVisitor();
  const tab = await PlaygroundPage.open(visitor, url, async (page) => {
    await killFirstWorker(page);
    await exhaustQuota(page, url);
  });
  await tab.page.getByRole('alert').getByText("the compiler's worker was stopped").waitFor();
  expect(await tab.press('Build again')).toBe(ALL_COMPILED);
  await tab.preview.getByText('Corner Café').waitFor();
  expect(await tab.page.getByRole('alert').innerText()).toContain('the storage quota is full');
  await visitor.close();
});
