/** A component with a template file, one that uses it, and a module that neither needs. */
export const SMALL_PROJECT = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      skipLibCheck: true,
      target: 'ES2022',
      module: 'preserve',
      rootDir: 'src',
      outDir: 'out',
      types: [],
    },
    angularCompilerOptions: { strictTemplates: true },
    include: ['src'],
  }),
  'src/badge.html': '<b>{{ count() }}</b>',
  'src/badge.ts': `
    import { Component, input } from '@angular/core';
    @Component({ selector: 'app-badge', templateUrl: './badge.html' })
    export class Badge { readonly count = input(0); }`,
  'src/cart.ts': `
    import { Component } from '@angular/core';
    import { Badge } from './badge';
    @Component({ selector: 'app-cart', imports: [Badge], template: '<app-badge [count]="2" />' })
    export class Cart {}`,
  'src/tax.ts': 'export const withTax = (price: number): number => price * 1.2;',
};

export const SMALL_PROJECT_MODULES = ['src/badge.ts', 'src/cart.ts', 'src/tax.ts'];
