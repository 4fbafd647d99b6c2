import assert from 'node:assert/strict';
import { INDEX, mainOf, projectOf, shop, tsconfigOf, workspaceOf } from './apps';
import { assertHas, CACHED, type Files, inWorkspace } from './workspace';

const ROUTER = `import { provideRouter } from '@angular/router';
const routes = [{ path: 'page', loadComponent: () => import('./page').then((it) => it.Page) }];`;

const RENDERED: Files = {
  ...shop(
    {
      server: 'src/main.server.ts',
      outputMode: 'static',
      localize: true,
      polyfills: ['@angular/localize/init'],
    },
    { i18n: { sourceLocale: 'en-US', locales: { de: 'src/de.json' } } },
  ),
  'src/de.json': '{ "locale": "de", "translations": { "offer": "Angebot" } }',
  'src/main.ts': mainOf('provideRouter(routes)', ROUTER),
  'src/main.server.ts': `import { bootstrapApplication, type BootstrapContext } from '@angular/platform-browser';
import { provideServerRendering, RenderMode, withRoutes } from '@angular/ssr';
import { App } from './app';
${ROUTER}
const rendering = provideServerRendering(withRoutes([{ path: '**', renderMode: RenderMode.Prerender }]));
export default (context: BootstrapContext) =>
  bootstrapApplication(App, { providers: [provideRouter(routes), rendering] }, context);`,
  'src/app.ts': `import { Component } from '@angular/core';
import { RouterOutlet } from '@angular/router';
@Component({ selector: 'app-root', imports: [RouterOutlet], template: '<router-outlet />' })
export class App {}`,
  'src/page.ts': `import { Component } from '@angular/core';
@Component({ template: '<p i18n="@@offer">Offer</p>' })
export class Page {}`,
};

const appWithKit = (name: string): Files => ({
  [`${name}/tsconfig.app.json`]: tsconfigOf({ rootDir: '..', paths: { kit: ['../kit/index.ts'] } }),
  [`${name}/src/index.html`]: INDEX,
  [`${name}/src/main.ts`]: mainOf(),
  [`${name}/src/app.ts`]: `import { Component } from '@angular/core';
import { Action } from 'kit';
@Component({ selector: 'app-root', imports: [Action], template: '<kit-action>${name}</kit-action>' })
export class App {}`,
});

const TWO_APPS: Files = {
  ...workspaceOf({
    shop: projectOf('shop', 'shop/', { styles: ['shop/src/styles.scss'] }),
    admin: projectOf('admin', 'admin/'),
    kit: { projectType: 'library', root: 'kit' },
  }),
  ...appWithKit('shop'),
  ...appWithKit('admin'),
  'shop/src/styles.scss': `@use '@angular/material' as mat;
html { @include mat.theme((color: mat.$violet-palette)); }`,
  'kit/index.ts': `export * from './action';`,
  'kit/action.scss': `@use '@angular/material' as mat; button { @include mat.elevation(2); }`,
  'kit/action.ts': `import { Component } from '@angular/core';
import { MatButtonModule } from '@angular/material/button';
@Component({
  selector: 'kit-action',
  imports: [MatButtonModule],
  template: '<button matButton>Go <ng-content /></button>',
  styleUrl: './action.scss',
})
export class Action {}`,
};

const TESTED: Files = {
  ...shop(),
  'tsconfig.spec.json': tsconfigOf({}, { include: ['src/*.spec.ts'], exclude: [] }),
  'src/badge.spec.ts': `import { TestBed } from '@angular/core/testing';
import { expect, it } from 'vitest';
import { Badge } from './badge';
it('has a price', () => expect(TestBed.createComponent(Badge).componentInstance.price).toBe(125));`,
};

const unitTests = (flags: string, shown: RegExp) => () =>
  inWorkspace(TESTED, async (workspace) => {
    const args = `test --watch=false --reporters=tap-flat${flags}`;
    assert.match((await workspace.compare(args)).messages.join('\n'), shown);
    workspace.edit('src/rate.ts', '1.25', '1.5');
    const { messages } = await workspace.compare(args, { status: 1 });
    assert.match(messages.join('\n'), /expected 150 to be 125/);
    assert.deepEqual(workspace.compiled(), ['src/rate.ts']);
  });

export const LAYOUTS = {
  'prerenders in two languages, and extracts the messages': () =>
    inWorkspace(RENDERED, async (workspace) => {
      assertHas(await workspace.compare('build'), 'de/page/index.html', '<p>Angebot</p>');
      assertHas(await workspace.compare('extract-i18n'), '<source>Offer</source>');
      workspace.edit('src/page.ts', '>Offer', '>Sale');
      assertHas(await workspace.compare('build'), '<p>Sale</p>');
      assert.deepEqual(workspace.compiled(), ['src/page.ts']);
      assertHas(await workspace.compare('extract-i18n'), '<source>Sale</source>');
      assert.deepEqual(workspace.compiled(), ['src/page.ts']);
    }),

  'builds two apps and a library with Angular Material, in one cache folder': () =>
    inWorkspace(TWO_APPS, async (workspace) => {
      assertHas(await workspace.compare('build shop'), '--mat-sys-primary', 'mdc-button');
      await workspace.compare('build admin');
      await workspace.run([...CACHED, 'build', 'shop', '-c', 'development']);
      workspace.edit('kit/action.ts', 'Go ', 'Open ');
      for (const name of ['shop', 'admin']) {
        assertHas(await workspace.compare(`build ${name}`), 'Open ');
        assert.deepEqual(workspace.compiled(), ['kit/action.ts']);
      }
    }),

  'runs unit tests with Vitest': unitTests('', /^ok 1 .*has a price/m),
  'runs unit tests with coverage': unitTests(
    ' --coverage --coverage-reporters=text',
    /rate\.ts +\| +100/,
  ),
};
