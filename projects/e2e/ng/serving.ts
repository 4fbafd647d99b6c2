import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { chromium, type Page } from 'playwright-core';
import { chromiumOptions } from '../support/chromium.mjs';
import { shop } from './apps';
import {
  CACHED,
  inWorkspace,
  TIMEOUT_MILLISECONDS,
  PLAIN,
  SETTLING_MILLISECONDS,
  type Workspace,
} from './workspace';

async function serve(workspace: Workspace) {
  const server = workspace.start([...CACHED, 'serve', '--port', '0']);
  await server.prints(/Local: +http\S+\s/);
  return { ...server, url: /Local: +(\S+)/.exec(server.said())![1] };
}

/** Starts a server, stops it, and opens the page of a second one. */
const afterWarmStart = (use: (workspace: Workspace, page: Page) => Promise<void>) => () =>
  inWorkspace(shop(), async (workspace) => {
    const first = await serve(workspace);
    // It stores its records as it goes, as a server ends only by a signal.
    await delay(SETTLING_MILLISECONDS);
    await first.stop('SIGINT');
    const { url } = await serve(workspace);
    assert.deepEqual([workspace.compiled(), workspace.reports()[0].checked], [[], []]);

    const browser = await chromium.launch(chromiumOptions());
    try {
      const page = await browser.newPage();
      page.setDefaultTimeout(TIMEOUT_MILLISECONDS);
      await page.goto(url);
      await page.waitForSelector('h1');
      await delay(SETTLING_MILLISECONDS);
      await use(workspace, page);
    } finally {
      await browser.close();
    }
  });

const hasMargin = (page: Page, selector: string, margin: string) =>
  page.waitForFunction(
    ([selector, margin]) => getComputedStyle(document.querySelector(selector)!).margin === margin,
    [selector, margin],
  );

export const SERVING = {
  'keeps the styles of a server that is stopped as soon as it listens': () =>
    inWorkspace(shop(), async (workspace) => {
      await (await serve(workspace)).stop('SIGKILL');
      const { misses } = workspace.reports()[0].stages['styles'];
      assert.ok(misses > 0);
      await serve(workspace);
      const { hits } = workspace.reports()[0].stages['styles'];
      assert.equal(hits, misses);
    }),

  'replaces templates and styles in the page, which keeps its state': afterWarmStart(
    async (workspace, page) => {
      await page.click('button');
      workspace.edit('src/app.html', 'Cart', 'Basket');
      await page.waitForSelector('h1:text("Basket")');
      workspace.edit('src/app.html', 'Basket', 'Cart');
      await page.waitForSelector('h1:text("Cart")');
      assert.deepEqual(workspace.compiled(), []);

      workspace.edit('src/app.css', '1px', '2px');
      await hasMargin(page, 'h1', '2px');
      workspace.edit('src/badge.ts', 'New', 'Sale');
      await page.waitForSelector('b:text("Sale")');
      workspace.edit('src/badge.ts', '3px', '4px');
      await hasMargin(page, 'b', '4px');
      workspace.edit('src/badge.ts', '4px', '3px');
      await hasMargin(page, 'b', '3px');
      assert.deepEqual(workspace.compiled(), []);
      assert.equal(await page.textContent('button'), '1');

      // Code cannot be replaced.
      workspace.edit('src/app.ts', 'signal(0)', 'signal(7)');
      await page.waitForSelector('button:text("7")');
    },
  ),

  'shows errors in the page until they are mended, or a missing file appears': afterWarmStart(
    async (workspace, page) => {
      const showsUntil = async (error: string, mend: () => void) => {
        await page.locator('vite-error-overlay', { hasText: error }).waitFor({ state: 'attached' });
        await delay(SETTLING_MILLISECONDS);
        mend();
        await page.waitForSelector('vite-error-overlay', { state: 'detached' });
        await delay(SETTLING_MILLISECONDS);
      };
      workspace.edit('src/app.html', 'Cart', '{{ absent }}');
      await showsUntil('TS2339', () => workspace.edit('src/app.html', '{{ absent }}', 'Basket'));
      await page.waitForSelector('h1:text("Basket")');

      workspace.edit('src/app.ts', './app.html', './views/new.html');
      await showsUntil('new.html', () =>
        workspace.write({ 'src/views/new.html': '<h1>Till</h1>' }),
      );
      await page.waitForSelector('h1:text("Till")');

      workspace.edit('src/app.ts', './app.css', './new.css');
      await showsUntil('new.css', () => workspace.write({ 'src/new.css': 'h1 { margin: 5px }' }));
      await hasMargin(page, 'h1', '5px');

      workspace.edit('src/badge.ts', './rate', './tax');
      await showsUntil('./tax', () =>
        workspace.write({ 'src/tax.ts': 'export const rate = () => 2;' }),
      );
    },
  ),

  'writes after each edit under --watch what a plain build writes': () =>
    inWorkspace(
      {
        ...shop({ inlineStyleLanguage: 'scss' }),
        'src/_gap.scss': '$gap: 3px;',
        'src/tip.ts': `import { Component } from '@angular/core';
          @Component({ template: '', styles: "@use 'gap'; i { top: gap.$gap }" }) export class Tip {}`,
        'src/sheet.scss': `@use 'gap'; h1 { margin: gap.$gap }`,
      },
      async (workspace) => {
        workspace.edit('src/app.ts', './app.css', './sheet.scss');
        workspace.edit('src/main.ts', 'void ', `void import('./tip');\nvoid `);
        const args = ['build', '-c', 'development'];
        const watcher = workspace.start([...CACHED, ...args, '--watch', '--output-path=watched']);
        await watcher.prints(/Output location/);
        for (const [path, from, to] of [
          ['src/_gap.scss', '3px', '4px'],
          ['src/rate.ts', '1.25', '1.5'],
        ]) {
          await delay(SETTLING_MILLISECONDS);
          const rebuilt = watcher.prints(/Output location/);
          workspace.edit(path, from, to);
          await rebuilt;
        }
        assert.deepEqual(workspace.compiled(), ['src/rate.ts']);
        const { output } = await workspace.run([...PLAIN, ...args]);
        const scripts = Object.keys(output).filter((path) => path.endsWith('.js'));
        assert.ok(scripts.length > 1);
        for (const path of scripts) {
          const watched = join(workspace.root, path.replace(/^shop/, 'watched'));
          assert.equal(readFileSync(watched, 'latin1'), output[path]);
        }
      },
    ),
};
