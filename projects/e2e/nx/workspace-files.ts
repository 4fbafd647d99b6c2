import { INDEX, mainOf, QUICK } from '../ng/apps';

const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

const APPLICATION = {
  ...QUICK,
  browser: 'apps/shop/src/main.ts',
  index: 'apps/shop/src/index.html',
  tsConfig: 'apps/shop/tsconfig.app.json',
  outputPath: 'dist/shop',
  optimization: false,
  progress: false,
};

/** An application that shows a component of a buildable library. */
export const NX_WORKSPACE = {
  'package.json': json({ name: 'work', private: true, scripts: {} }),
  'nx.json': json({ analytics: false, neverConnectToCloud: true }),
  '.gitignore': 'node_modules\ndist\ntmp\n.angular\n.nx\n',
  'tsconfig.base.json': json({
    compilerOptions: {
      strict: true,
      target: 'ES2022',
      module: 'preserve',
      skipLibCheck: true,
      types: [],
      baseUrl: '.',
      paths: { '@work/kit': ['libs/kit/src/index.ts'] },
    },
    angularCompilerOptions: { strictTemplates: true },
  }),

  'apps/shop/project.json': json({
    name: 'shop',
    projectType: 'application',
    sourceRoot: 'apps/shop/src',
    targets: {
      build: { executor: '@nx/angular:application', options: APPLICATION },
      bundle: { executor: '@angular/build:application', options: APPLICATION },
      serve: {
        executor: '@angular/build:dev-server',
        options: { buildTarget: 'shop:bundle', host: '127.0.0.1', port: 0, prebundle: false },
      },
    },
  }),
  'apps/shop/tsconfig.app.json': json({
    extends: '../../tsconfig.base.json',
    files: ['src/main.ts'],
  }),
  'apps/shop/src/index.html': INDEX,
  'apps/shop/src/main.ts': mainOf(),
  'apps/shop/src/app.ts': `
    import { Component } from '@angular/core';
    import { Badge } from '@work/kit';
    @Component({ selector: 'app-root', imports: [Badge], template: '<kit-badge label="Sale" />' })
    export class App {}`,

  'libs/kit/project.json': json({
    name: 'kit',
    projectType: 'library',
    targets: {
      build: {
        executor: '@nx/angular:package',
        outputs: ['{workspaceRoot}/dist/kit'],
        options: { project: 'libs/kit/ng-package.json', tsConfig: 'libs/kit/tsconfig.lib.json' },
      },
    },
  }),
  'libs/kit/package.json': json({ name: '@work/kit', version: '1.0.0' }),
  'libs/kit/ng-package.json': json({ dest: '../../dist/kit', lib: { entryFile: 'src/index.ts' } }),
  'libs/kit/tsconfig.lib.json': json({
    extends: '../../tsconfig.base.json',
    compilerOptions: { declaration: true },
    angularCompilerOptions: { compilationMode: 'partial' },
    include: ['src/**/*.ts'],
  }),
  'libs/kit/src/index.ts': `export { Badge } from './badge';`,
  'libs/kit/src/badge.ts': `
    import { Component, input } from '@angular/core';
    @Component({ selector: 'kit-badge', template: '<b>{{ label() }}</b>' })
    export class Badge { readonly label = input.required<string>(); }`,
};
