import { tsconfigOf, workspaceOf } from './apps';
import type { Files } from './workspace';

const json = JSON.stringify;

export const tsconfigFor = (compilationMode: 'partial' | 'full'): string =>
  tsconfigOf(
    { declaration: true, declarationMap: true },
    {
      include: ['kit/**/*.ts'],
      angularCompilerOptions: { strictTemplates: true, compilationMode },
    },
  );

const BUILDERS = {
  'ng-packagr': {
    'kit/package.json': json({ name: 'kit', version: '1.0.0' }),
    'kit/ng-package.json': json({
      dest: '../dist',
      inlineStyleLanguage: 'scss',
      lib: { entryFile: 'api.ts', cssUrl: 'inline' },
    }),
    'kit/shelf/ng-package.json': json({ lib: { entryFile: 'api.ts' } }),
  },
  library: {
    'kit/package.json': json({
      name: 'kit',
      version: '1.0.0',
      exports: { '.': './api.ts', './shelf': './shelf/api.ts' },
    }),
  },
};

function projectFor(builder: keyof typeof BUILDERS): object {
  const own = { outputPath: 'dist', inlineStyleLanguage: 'scss', progress: false };
  const build = {
    builder: `@angular/build:${builder}`,
    options: { tsConfig: 'tsconfig.lib.json', ...(builder === 'library' && own) },
    configurations: { release: {} },
    defaultConfiguration: 'release',
  };
  return { projectType: 'library', root: 'kit', architect: { build } };
}

/** A library with a secondary entry point that uses the primary one. `Shelf` has a warning. */
export const kit = (builder: keyof typeof BUILDERS): Files => ({
  ...workspaceOf({ widgets: projectFor(builder) }),
  ...BUILDERS[builder],
  'tsconfig.lib.json': tsconfigFor('partial'),
  'kit/api.ts': `export * from './rates';
export * from './card';
export { Tag, Tags } from './tags';`,
  'kit/rates.ts': `import { Injectable } from '@angular/core';
@Injectable({ providedIn: 'root' })
export class Rates {
  rate(): number { return 'rate'.length; }
  async table(): Promise<number[]> { return (await import('./table')).TABLE; }
}`,
  'kit/table.ts': 'export const TABLE = [1, 2];',
  'kit/card.ts': `import { Component, input } from '@angular/core';
@Component({ selector: 'kit-card', templateUrl: './card.html', styleUrl: './card.scss' })
export class Card {
  readonly size = input<'tiny' | 'huge'>('tiny');
}`,
  'kit/card.html': '<style>i { top: 1px }</style><p>{{ size() }}</p>',
  'kit/card.scss': `@use 'theme';\np { margin: theme.$gap; background: url(dot.svg) }`,
  'kit/_theme.scss': '$gap: 4px;',
  'kit/dot.svg': '<svg id="dot"/>',
  'kit/tags.ts': `import { Component, NgModule } from '@angular/core';
@Component({ standalone: false, selector: 'kit-tag', template: '<b></b>', styles: 'p { b { top: 0 } }' })
export class Tag {}
@NgModule({ declarations: [Tag], exports: [Tag] })
export class Tags {}`,
  'kit/shelf/api.ts': `export * from './shelf';`,
  'kit/shelf/shelf.ts': `import { Component } from '@angular/core';
import { Card, Tags } from 'kit';
@Component({ imports: [Card, Tags], template: '<kit-card size="huge" /><kit-tag />{{ count ?? 0 }}' })
export class Shelf {
  count = 1;
}`,
});
