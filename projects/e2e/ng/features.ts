import assert from 'node:assert/strict';
import { mainOf, shop, tsconfigOf } from './apps';
import { assertHas, type Files, inWorkspace } from './workspace';

const image = (size: number) => `<svg xmlns="http://www.w3.org/2000/svg" width="${size}"/>`;

/** An app with all of the builder's options that reach into a compilation. */
const featured = (isolatedModules: boolean): Files => ({
  ...shop({
    fileReplacements: [{ replace: 'src/env.ts', with: 'src/env.live.ts' }],
    define: { RELEASE: `'defined-release'` },
    loader: { '.txt': 'text' },
    conditions: ['shop'],
    inlineStyleLanguage: 'scss',
    stylePreprocessorOptions: { includePaths: ['themes'] },
    styles: ['src/styles.scss'],
    budgets: [{ type: 'anyComponentStyle', maximumWarning: '40b' }],
    webWorkerTsConfig: 'tsconfig.worker.json',
  }),
  'tsconfig.app.json': tsconfigOf({ isolatedModules }),
  'tsconfig.worker.json': tsconfigOf({}, { include: ['src/*.worker.ts'], exclude: [] }),
  'node_modules/kit/package.json': JSON.stringify({
    name: 'kit',
    exports: { shop: './shop.js', default: './other.js' },
  }),
  'node_modules/kit/shop.js': `export const forShop = 'by-condition';`,
  'node_modules/kit/shop.d.ts': 'export declare const forShop: string;',
  'themes/_theme.scss': '$gap: 11px;',
  'src/styles.scss': `@use 'theme'; body { padding: theme.$gap }`,
  'src/main.ts': mainOf(
    `provideRouter([{ path: 'page', loadComponent: () => import('./page').then((it) => it.Page) }])`,
    `import { provideRouter } from '@angular/router';`,
  ),
  'src/app.html': `<h1>Cart</h1> @defer { <app-badge /> }`,
  'src/globals.d.ts': `declare const RELEASE: string;
declare module '*.txt' { const text: string; export default text; }`,
  'src/env.ts': `export const api = 'local-api';`,
  'src/env.live.ts': `export const api = 'live-api';`,
  'src/terms.txt': 'loaded-terms',
  'src/size.ts': 'export const enum Size { Large = 4711 }',
  'src/sum.worker.ts': `postMessage('from-worker');`,
  'src/logo.svg': image(1),
  // Division by a slash gets a warning from Sass.
  'src/page.scss': `@use 'theme'; p { background: url(./logo.svg); margin: theme.$gap / 1 }`,
  'src/page.ts': `import { Component } from '@angular/core';
import { forShop } from 'kit';
import { api } from './env';
import { Size } from './size';
import terms from './terms.txt';
import { Tip } from './tip';

@Component({ imports: [Tip], template: '<p>{{ all }}</p><app-tip />', styleUrl: './page.scss' })
export class Page {
  readonly all = [api, RELEASE, terms, forShop, Size.Large];
  readonly worker = new Worker(new URL('./sum.worker', import.meta.url));
}`,
  'src/tip.ts': `import { Component } from '@angular/core';

@Component({ selector: 'app-tip', template: '<i></i>', styles: "@use 'theme'; i { top: theme.$gap }" })
export class Tip {}`,
});

const everyFeature = (args: string, isolatedModules: boolean) => () =>
  inWorkspace(featured(isolatedModules), async (workspace) => {
    const cold = await workspace.compare(args);
    assertHas(cold, 'live-api', 'defined-release', 'loaded-terms', 'by-condition', 'from-worker');

    workspace.edit('src/env.live.ts', 'live-api', 'next-api');
    workspace.edit('src/size.ts', '4711', '4712');
    workspace.edit('src/sum.worker.ts', 'from-worker', 'next-worker');
    workspace.edit('themes/_theme.scss', '11px', '12px');
    workspace.write({ 'src/logo.svg': image(2) });
    assertHas(
      await workspace.compare(args),
      'next-api',
      '4712',
      'next-worker',
      '12px',
      'width="2"',
    );
    const compiled = ['src/env.live.ts', 'src/page.ts', 'src/size.ts', 'src/tip.ts'];
    assert.deepEqual(workspace.compiled(), compiled);

    // A hit has to bring the image, the worker and each warning too.
    const warm = await workspace.compare(args, { env: { CI: 'true' } });
    assert.deepEqual(workspace.compiled(), []);
    assertHas(warm, 'next-worker', 'width="2"');
    for (const warning of [/exceeded maximum budget/, /Deprecation/])
      assert.match(warm.messages.join('\n'), warning);
  });

export const FEATURES = {
  'builds for production with every feature': everyFeature('build', true),
  'builds for development with every feature, without isolatedModules': everyFeature(
    'build -c development',
    false,
  ),

  'builds with source maps, and fails with the same messages': () =>
    inWorkspace(shop({ sourceMap: true }), async (workspace) => {
      assertHas(await workspace.compare('build'), '.js.map');
      workspace.edit('src/rate.ts', '1.25', `'high'`);
      workspace.edit('src/app.html', 'Cart', '{{ absent }}');
      const { messages } = await workspace.compare('build', { status: 1 });
      assert.match(messages.join('\n'), /TS2322.*TS2339/s);

      workspace.edit('src/rate.ts', `'high'`, '1.5');
      workspace.edit('src/app.html', '{{ absent }}', 'Cart');
      await workspace.compare('build');
      assert.deepEqual(workspace.compiled(), ['src/rate.ts']);
    }),

  'sees what Tailwind reads, and compiles only where the CSS differs': () =>
    inWorkspace(
      {
        ...shop(),
        '.postcssrc.json': '{ "plugins": { "@tailwindcss/postcss": {} } }',
        'src/app.css': `@import 'tailwindcss/utilities' source(none); @source './names.txt';`,
        'src/names.txt': 'italic',
      },
      async (workspace) => {
        assertHas(await workspace.compare('build'), 'font-style:italic');
        workspace.write({ 'src/names.txt': 'italic underline' });
        assertHas(await workspace.compare('build'), 'underline');
        assert.deepEqual(workspace.compiled(), ['src/app.ts']);
      },
    ),
};
