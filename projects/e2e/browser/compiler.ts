import { createBuildCache, withAngularCompiler } from 'angular-build-cache/node';
import type { Page } from 'playwright-core';
import { toModules } from '../../angular-build-cache/testing/reference/clean-build';
import { killFirstWorker, newVisitor } from '../support/browser';
import { buildIn, type HostApp } from './host-app';
import type { Files } from './host/host';
import { CAFE, PLAIN } from './programs';

const STYLED = {
  '_colours.scss': '$brand: #123456;',
  'card.scss': `@use './colours'; p { b { color: colours.$brand; } }`,
  'card.ts': `
    import { Component } from '@angular/core';
    @Component({ template: '<p><b>Card</b></p>', styleUrl: './card.scss' })
    export class Card {}`,
};

const WITH_MAPS_AND_TYPES = {
  compilerOptions: {
    target: 'ES2022',
    module: 'preserve',
    skipLibCheck: true,
    types: [],
    outDir: 'out',
    rootDir: '.',
    declaration: true,
    sourceMap: true,
  },
};

export function describeCompiler(app: HostApp, warmPage: () => Page): void {
  describe('gives the result that Node gives', () => {
    const node = createBuildCache(withAngularCompiler({ root: app.root }));
    afterAll(() => node.destroy());

    it.each<{ name: string; files: Files; tsconfig?: object; ok?: boolean }>([
      { name: 'for the sample', files: CAFE },
      {
        name: 'after an edit',
        files: { ...CAFE, 'badge.ts': CAFE['badge.ts'].replaceAll('tone', 'hue') },
      },
      { name: 'for a type error', files: { ...CAFE, 'app.html': '{{ cart.missing }}' }, ok: false },
      { name: 'for Sass with a partial', files: STYLED },
      { name: 'with source maps and declarations', files: CAFE, tsconfig: WITH_MAPS_AND_TYPES },
    ])('$name', async ({ files, tsconfig, ok = true }) => {
      const [actual, { outputs, diagnostics }] = await Promise.all([
        buildIn(warmPage(), files, tsconfig),
        node.compiler.build(toModules(files), { tsconfig }),
      ]);
      expect(actual).toMatchObject({ ok, diagnostics });
      expect(actual.outputs).toEqual(outputs);
    });
  });

  it('checks code against the typings of a further package, and knows no others', async () => {
    const { diagnostics } = await buildIn(warmPage(), {
      'main.ts': `import { greet } from 'greeter';\nimport { openDB } from 'idb';\ngreet(7); openDB;`,
    });
    expect(diagnostics.map(({ code, line }) => [code, line])).toEqual([
      ['TS2307', 2],
      ['TS2345', 3],
    ]);
  });

  it('rejects an aborted build, and the next one is right', async () => {
    const files = { ...CAFE, 'app.html': '<h1>Aborted once</h1>' };
    const aborted = warmPage().evaluate(async (files) => {
      const controller = new AbortController();
      const seen = host.events.length;
      const building = host.build(files, { signal: controller.signal });
      while (!host.events.slice(seen).some(({ type }) => type === 'progress')) {
        await new Promise((resolve) => setTimeout(resolve));
      }
      controller.abort(new Error('Not wanted any more'));
      return building;
    }, files);
    await expect(aborted).rejects.toThrow('Not wanted any more');
    expect((await buildIn(warmPage(), files)).outputs['app.js']).toContain('Aborted once');
  });

  it('loads the worker from the site on the first miss, with progress, and ends it on destroy', async () => {
    const visitor = await newVisitor();
    const requests: string[] = [];
    const page = await app.open(visitor);
    page.on('request', (request) => requests.push(request.url()));
    await page.evaluate(() => host.use(host.library.withWorkerCompiler()));
    expect(page.workers()).toEqual([]);

    await buildIn(page, PLAIN);
    const folder = `${app.url}angular-build-cache/`;
    expect(requests.map((url) => url.replace(folder, '').split(/[-.]/)[0]).sort()).toEqual([
      'manifest',
      'typings',
      'worker',
    ]);
    const events = await page.evaluate(() => host.events);
    expect(events.filter((it) => it.type === 'progress' && it.phase === 'load')).toMatchObject(
      [0, 1, 2].map((done) => ({ done, total: 2 })),
    );

    const ended = page.workers()[0].waitForEvent('close');
    await page.evaluate(() => host.destroy());
    await ended;
    await visitor.close();
  });

  it('fails the build of a killed or crashed worker, and starts another for the next', async () => {
    const visitor = await newVisitor();
    const page = await app.open(visitor, killFirstWorker);
    await expect(buildIn(page, PLAIN)).rejects.toThrow("the compiler's worker was stopped");
    expect((await buildIn(page, PLAIN)).compiled).toEqual(['rate.ts', 'tax.ts']);

    await page.workers()[0].evaluate(() =>
      addEventListener('message', () => {
        throw new Error('Out of order');
      }),
    );
    const edited = { ...PLAIN, 'rate.ts': 'export const RATE = 3;' };
    await expect(buildIn(page, edited)).rejects.toThrow(/worker crashed \(.*Out of order/);
    expect((await buildIn(page, edited)).outputs['rate.js']).toContain('RATE = 3');
    await visitor.close();
  });

  it('names each missing asset and the remedy, and builds once they are there', async () => {
    const visitor = await newVisitor();
    const page = await app.open(visitor);
    for (const asset of ['manifest', 'worker', 'typings']) {
      await visitor.route(`**/${asset}*`, (route) => route.fulfill({ status: 404 }));
      await expect(buildIn(page, PLAIN)).rejects.toThrow(
        new RegExp(`could not load ${app.url}angular-build-cache/${asset}.*assets --out`),
      );
      await visitor.unrouteAll();
    }
    expect((await buildIn(page, PLAIN)).ok).toBe(true);
    await visitor.close();
  });
}
