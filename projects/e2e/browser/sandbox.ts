import type { BuildResult } from 'angular-build-cache';
import type { Sandbox } from 'angular-build-cache/browser';
import type { JSHandle, Page } from 'playwright-core';
import type { Files } from './host/host';
import { ROUTED } from './programs';

declare function runUntrusted(result: BuildResult, frame: Element, log: Element): Promise<Sandbox>;

const writing = (expression: string): string => `document.body.textContent = ${expression};`;

export function describeSandbox(warmPage: () => Page): void {
  const frame = () => warmPage().frameLocator('iframe');
  const shown = () => frame().locator('body').textContent();
  afterEach(() => warmPage().evaluate(() => document.body.replaceChildren()));

  /** Through the example of the manual, in a frame that was wrongly given the page's origin. */
  const start = (files: Files) =>
    warmPage().evaluateHandle(async (files) => {
      document.body.innerHTML = '<iframe sandbox="allow-same-origin"></iframe><samp></samp>';
      const [frame, log] = document.body.children;
      return runUntrusted(await host.build(files), frame, log);
    }, files);

  const runNext = (sandbox: JSHandle<Sandbox>, main: string) =>
    sandbox.evaluate(async (it, main) => it.run(await host.build({ 'main.ts': main })), main);

  it('keeps the code from the page and its storage', async () => {
    await start({
      'main.ts': `
        const reaches = [() => parent.document, () => localStorage, () => document.cookie, () => indexedDB.open('a')];
        const outcomes = reaches.map((reach) => {
          try { reach(); return 'reached'; } catch (error) { return (error as Error).name; }
        });
        ${writing('outcomes.join()')}`,
    });
    expect((await shown())!.split(',')).toEqual(Array(4).fill('SecurityError'));
  });

  it('runs lazy routes and deferred blocks', async () => {
    await start(ROUTED);
    await frame().getByRole('link', { name: 'Open the report' }).click();
    await frame().getByRole('button', { name: 'Draw' }).click();
    expect(await frame().getByRole('heading').textContent()).toBe('3 bars');
  });

  it('has the further packages of the assets command', async () => {
    await start({ 'main.ts': `import { greet } from 'greeter'; ${writing(`greet('Ada')`)}` });
    expect(await shown()).toBe('Welcome, Ada');
  });

  it('rejects if the entry throws, and reports a later error', async () => {
    const sandbox = await start({ 'main.ts': `setTimeout(() => { throw new Error('Later'); });` });
    expect(await warmPage().locator('samp:not(:empty)').textContent()).toBe('Later');
    await expect(runNext(sandbox, `throw new Error('At once');`)).rejects.toThrow('At once');
  });

  it('gives each run a new document, without adding to the history of the page', async () => {
    const main = `Object.assign(window, { mark: 1 }); export {};`;
    const sandbox = await start({ 'main.ts': main });
    const entries = await warmPage().evaluate(() => history.length);
    await runNext(sandbox, writing(`String('mark' in window)`));
    expect(await shown()).toBe('false');
    await sandbox.evaluate((it) => it.dispose());
    await frame().locator('body:empty').waitFor({ state: 'attached' });
    expect(await warmPage().evaluate(() => history.length)).toBe(entries);
  });

  it('replaces code that is stuck in a loop', async () => {
    const looping = warmPage().waitForEvent('console', (it) => it.text() === 'Looping');
    const sandbox = await start({
      'main.ts': `setTimeout(() => { console.log('Looping'); for (;;); });`,
    });
    await looping;
    await runNext(sandbox, writing(`'Mended'`));
    expect(await shown()).toBe('Mended');
  });
}
