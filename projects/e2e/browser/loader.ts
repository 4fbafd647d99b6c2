import type { Page } from 'playwright-core';
import type { Files } from './host/host';
import { buildIn } from './host-app';
import { ROUTED } from './programs';

declare function showExample(): void;

const CYCLE = {
  'main.ts': `
    import { isEven } from './numbers';
    export const value = [isEven(10), isEven(7)];
    export const later = () => import('./later');`,
  'later.ts': 'export const arrived = true;',
  'numbers/index.ts': `export * from './even.js';`,
  'numbers/even.ts': `
    import { isOdd } from './odd';
    export const isEven = (n: number): boolean => n === 0 || isOdd(n - 1);`,
  'numbers/odd.ts': `
    import { isEven } from '.';
    export const isOdd = (n: number): boolean => n !== 0 && isEven(n - 1);`,
};

export function describeLoader(warmPage: () => Page): void {
  /** The export `value` of `main.ts`. */
  const valueOf = (files: Files) =>
    warmPage().evaluate(async (files) => {
      const build = host.library.loadBuild(await host.build(files), { modules: host.modules });
      return (await build.import('main.ts').finally(() => build.dispose()))['value'];
    }, files);

  it('is tested in a production build', async () => {
    const main = `import { isDevMode } from '@angular/core'; export const value = isDevMode();`;
    expect(await valueOf({ 'main.ts': main })).toBe(false);
  });

  it('runs the example of the manual', async () => {
    await warmPage().evaluate(() => void showExample());
    expect(await warmPage().getByRole('heading', { level: 1 }).textContent()).toBe('Hello, Ada');
  });

  it('follows relative imports through folders and a cycle', async () => {
    expect(await valueOf(CYCLE)).toEqual([true, false]);
  });

  it('leaves alone text that only looks like an import', async () => {
    const text = `import { a } from './a'; import('./b')`;
    const main = `// import './c';\nexport const value = ${JSON.stringify(text)};`;
    expect(await valueOf({ 'main.ts': main })).toBe(text);
  });

  it('runs a module once, whether it is imported statically or by a computed name', async () => {
    const files = {
      'ça va #1.ts': 'export const token = {};',
      'main.ts': `
        import { token } from './ça va #1';
        const again = await import('./ça va #' + 1);
        export const value = again.token === token;`,
    };
    expect(await valueOf(files)).toBe(true);
  });

  it('provides tslib, for a decorator of the user', async () => {
    const main = `
      const marked = (target: object) => { Object.assign(target, { mark: 'set' }); };
      @marked class Thing { declare static mark: string; }
      export const value = Thing.mark;`;
    expect(await valueOf({ 'main.ts': main })).toBe('set');
  });

  it('loads a lazy route and a deferred block when they are asked for', async () => {
    const page = warmPage();
    await page.evaluate(async (files) => {
      document.body.append(document.createElement('app-root'));
      const build = host.library.loadBuild(await host.build(files), { modules: host.modules });
      await build.import('main');
    }, ROUTED);
    await page.getByRole('link', { name: 'Open the report' }).click();
    await page.getByRole('button', { name: 'Draw' }).waitFor();
    expect(await page.title()).toBe('');
    await page.getByRole('button', { name: 'Draw' }).click();
    await page.getByRole('heading', { level: 2, name: '3 bars' }).waitFor();
    expect(await page.title()).toBe('Chart loaded');
  });

  it('shows the new styles of a component that is loaded again, with its signal input', async () => {
    const filesFor = (colour: string) => ({
      'main.ts': `
        import { Component, input } from '@angular/core';
        @Component({ template: '<i>{{ label() }}</i>', styles: 'i { color: ${colour} }' })
        export default class Tag { readonly label = input(''); }`,
    });
    for (const colour of ['rgb(1, 2, 3)', 'rgb(4, 5, 6)']) {
      await warmPage().evaluate(
        async ({ files, colour }) => (await host.show(files)).setInput('label', colour),
        { files: filesFor(colour), colour },
      );
      const tag = warmPage().getByText(colour);
      expect(await tag.evaluate((it) => getComputedStyle(it).color)).toBe(colour);
    }
  });

  it('frees its object URLs, import maps and global', async () => {
    const outcome = await warmPage().evaluate(async (files) => {
      const urls: string[] = [];
      const create = URL.createObjectURL;
      const count = async () => ({
        urls: (await Promise.allSettled(urls.map((url) => fetch(url)))).filter(
          ({ status }) => status === 'fulfilled',
        ).length,
        maps: document.querySelectorAll('script[type=importmap]').length,
        globals: Object.keys(window).length,
      });
      const result = await host.build(files);
      const before = await count();
      URL.createObjectURL = (blob) => urls[urls.push(create(blob)) - 1];
      const build = host.library.loadBuild(result, { modules: host.modules });
      const { later } = await build.import<{ later(): Promise<unknown> }>('main.js');
      URL.createObjectURL = create;
      const loaded = await count();
      build.dispose();
      return { before, loaded, after: await count(), late: await later().catch(String) };
    }, CYCLE);
    const { before, loaded, after, late } = outcome;
    expect(loaded).toEqual({ urls: 5, maps: before.maps + 1, globals: before.globals + 1 });
    expect(after).toEqual(before);
    expect(late).toContain('this build was disposed');
  });

  it('names a package that the host does not provide', async () => {
    const main = `import { greet } from 'greeter'; export const value = greet('Ada');`;
    await expect(valueOf({ 'main.ts': main })).rejects.toThrow(
      '"main.js" imports "greeter", which the host does not provide',
    );
  });

  it('names a module that the build does not have', async () => {
    await expect(valueOf({ 'other.ts': 'export {};' })).rejects.toThrow(
      'no module "main.ts". It has: ["other.js"]',
    );
  });

  it('refuses a failed build', async () => {
    const files = { 'main.ts': 'export const value: string = 1;' };
    expect((await buildIn(warmPage(), files)).ok).toBe(false);
    await expect(valueOf(files)).rejects.toThrow('needs the result of a build that succeeded');
  });
}
