import type { Browser, BrowserContext } from 'playwright-core';
import { CAFE } from './browser/programs';
import { describeDownloads } from './playground/downloads';
import { describeFiles } from './playground/files';
import { describeMainPath } from './playground/main-path';
import { describeResults } from './playground/results';
import { ALL_COMPILED, ALL_REUSED, withHeading } from './playground/sample';
import { exhaustQuota, killFirstWorker, newVisitor, visitorOf } from './support/browser';
import { launchFirefox } from './support/firefox';
import { PlaygroundPage } from './support/playground-page';
import { run } from './support/run';
import { serveFolder } from './support/static-server.mjs';

const IMPORTS_IN_SAMPLE = 8;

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

  beforeAll(async () => {
    visitor = await newVisitor();
    tab = await PlaygroundPage.open(visitor, url);
  });
  afterEach(() => tab.press('Restore sample'));
  afterAll(() => visitor.close());

  describe('from a first visit to a reload', () => describeMainPath(() => tab));

  it.each([
    ['Change a method body', ['price-pipe.ts'], /price-pipe\.ts was compiled because/],
    ['Rename an input', ['app.ts', 'badge.ts'], /app\.ts was compiled because.*badge\.ts/],
    ['Make a selector match', ['app.ts', 'highlight.ts'], /app\.ts was compiled because.*h1/],
  ])('teaches a rule with "%s"', async (lesson, compiled, reason) => {
    await tab.press(lesson);
    expect(await tab.modules('compiled')).toEqual(compiled);
    expect(await tab.graph.locator('svg path').count()).toBe(IMPORTS_IN_SAMPLE);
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

    await tab.add(`${markup}.ts`);
    await tab.button(`${markup}.ts, compiled`).click();
    await tab.write(`${markup}.ts`, `export const count: 1 = '${markup}';`);
    expect(await tab.page.getByLabel('Problems').innerText()).toContain(`Type '"${markup}"'`);
    await tab.press('Delete file');
    await tab.page.getByText(`Deleted ${markup}.ts.`).waitFor();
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

  describe('the results', () => describeResults(() => tab));
  describe('the files', () => describeFiles(() => tab));

  it('shows the cache, and clears both memory and IndexedDB', async () => {
    const figure = (name: string) => tab.page.locator(`dt:text-is("${name}") + dd`).innerText();
    for (const name of ['Entries', 'Hits', 'Misses']) expect(await figure(name)).toMatch(/^[1-9]/);
    await tab.button('Clear cache').click();
    await tab.page.getByLabel('Changes of the cache').getByText('all entries').waitFor();
    expect(await figure('Entries')).toBe('0');
    expect(await tab.reload()).toBe(ALL_COMPILED);
  });
});

describe('in Firefox', () => {
  let firefox: Browser;
  let tab: PlaygroundPage;

  beforeAll(async () => {
    firefox = await launchFirefox();
    tab = await PlaygroundPage.open(await visitorOf(firefox), url);
  });
  afterEach(() => tab.press('Restore sample'));
  afterAll(() => firefox.close());

  describeMainPath(() => tab);
});

describe('the downloads', () => describeDownloads(() => url));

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

it('tells of a killed worker and, while it is full, of the store, and builds all the same', async () => {
  const visitor = await newVisitor();
  let freeSpace!: () => Promise<unknown>;
  const tab = await PlaygroundPage.open(visitor, url, async (page) => {
    await killFirstWorker(page);
    freeSpace = await exhaustQuota(page, url);
  });
  await tab.page.getByRole('alert').getByText("the compiler's worker was stopped").waitFor();
  expect(await tab.press('Build again')).toBe(ALL_COMPILED);
  await tab.preview.getByText('Corner Café').waitFor();
  expect(await tab.page.getByRole('alert').innerText()).toContain('the storage quota is full');

  await freeSpace();
  await visitor.clock.setSystemTime(Date.now() + 60_000);
  await tab.press('Change a method body');
  expect(await tab.page.getByRole('alert').count()).toBe(0);
  await visitor.close();
});
