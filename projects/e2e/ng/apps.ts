import type { Files } from './workspace';

export const INDEX = `<!doctype html><html lang="en"><head><title>Shop</title><base href="/"></head><body><app-root></app-root></body></html>`;

/** Options that leave Angular itself out of the bundle, which makes a build quick. */
export const QUICK = { externalDependencies: ['@angular/*', 'rxjs', 'tslib'] };

export const mainOf = (providers = '', imports = '') => `
import { bootstrapApplication } from '@angular/platform-browser';
import { App } from './app';
${imports}
void bootstrapApplication(App, { providers: [${providers}] });`;

export const tsconfigOf = (compilerOptions: object = {}, more: object = {}) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      target: 'ES2022',
      module: 'preserve',
      skipLibCheck: true,
      isolatedModules: true,
      experimentalDecorators: true,
      importHelpers: true,
      types: [],
      ...compilerOptions,
    },
    angularCompilerOptions: { strictTemplates: true },
    include: ['src/**/*.ts'],
    exclude: ['**/*.worker.ts', '**/*.spec.ts'],
    ...more,
  });

/** An application under `root`, whose build target also has `options`. */
export const projectOf = (name: string, root: string, options: object = {}, more: object = {}) => ({
  projectType: 'application',
  root,
  sourceRoot: `${root}src`,
  architect: {
    build: {
      builder: '@angular/build:application',
      options: {
        browser: `${root}src/main.ts`,
        tsConfig: `${root}tsconfig.app.json`,
        outputPath: `dist/${name}`,
        outputHashing: 'all',
        progress: false,
        ...options,
      },
      configurations: {
        development: { optimization: false, sourceMap: true, outputHashing: 'none' },
      },
    },
    serve: {
      builder: '@angular/build:dev-server',
      options: { buildTarget: `${name}:build:development`, host: '127.0.0.1' },
    },
    'extract-i18n': {
      builder: '@angular/build:extract-i18n',
      options: { buildTarget: `${name}:build`, outputPath: 'dist', progress: false },
    },
    test: {
      builder: '@angular/build:unit-test',
      options: { buildTarget: `${name}:build:development`, tsConfig: `${root}tsconfig.spec.json` },
    },
  },
  ...more,
});

export const workspaceOf = (projects: object): Files => ({
  'package.json': '{ "name": "shop", "private": true }',
  'angular.json': JSON.stringify({ version: 1, projects }),
});

/** A counter, with a template and a sheet in files, and a child that has them inline. */
export const shop = (options?: object, more?: object): Files => ({
  ...workspaceOf({ shop: projectOf('shop', '', options, more) }),
  'tsconfig.app.json': tsconfigOf(),
  'src/index.html': INDEX,
  'src/main.ts': mainOf(),
  'src/app.ts': `import { Component, signal } from '@angular/core';
import { Badge } from './badge';

@Component({ selector: 'app-root', imports: [Badge], templateUrl: './app.html', styleUrl: './app.css' })
export class App {
  readonly count = signal(0);
}`,
  'src/app.html': `<h1>Cart</h1><button (click)="count.set(count() + 1)">{{ count() }}</button><app-badge />`,
  'src/app.css': 'h1 { margin: 1px }',
  'src/badge.ts': `import { Component } from '@angular/core';
import { rate } from './rate';

@Component({ selector: 'app-badge', template: '<b>New</b>', styles: 'b { margin: 3px }' })
export class Badge {
  readonly price = 100 * rate();
}`,
  'src/rate.ts': 'export function rate(): number { return 1.25; }',
});
