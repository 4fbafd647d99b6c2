// A library for ng-packagr: components with templates and Sass, in entry points that use a common one.
/** @import { Sources } from '../types' */
import { TSCONFIG } from './tsconfig.mjs';

export const ENTRY_POINTS = 10;

/** The first is the primary one, which all others use. @type {(entryPoint: number) => string} */
const folderOf = (entryPoint) => (entryPoint === 0 ? 'kit' : `kit/part${entryPoint}`);

/** The path of a component's files, without the ending. @type {(entryPoint: number, index: number) => string} */
export const componentAt = (entryPoint, index) => `${folderOf(entryPoint)}/src/item${index}`;

/** @type {(entryPoint: number, index: number) => Sources} */
function component(entryPoint, index) {
  const path = componentAt(entryPoint, index);
  const selector = `kit-p${entryPoint}-item${index}`;
  const used = [
    ...(index > 0 ? [{ owner: entryPoint, item: index - 1, from: `./item${index - 1}` }] : []),
    ...(entryPoint > 0 ? [{ owner: 0, item: index, from: 'kit' }] : []),
  ].map(({ owner, item, from }) => ({
    from,
    name: `P${owner}Item${item}`,
    tag: `kit-p${owner}-item${item}`,
  }));
  return {
    [`${path}.ts`]: `import { Component, computed, input, output, signal } from '@angular/core';
${used.map(({ name, from }) => `import { ${name} } from '${from}';`).join('\n')}

@Component({
  selector: '${selector}',
  imports: [${used.map(({ name }) => name).join(', ')}],
  templateUrl: './item${index}.html',
  styleUrl: './item${index}.scss',
})
export class P${entryPoint}Item${index} {
  readonly label = input('');
  readonly size = input<'small' | 'large'>('small');
  readonly picked = output<number>();
  protected readonly rows = signal([{ id: 1, name: 'one', price: ${index} }]);
  protected readonly total = computed(() => this.rows().reduce((sum, it) => sum + it.price, 0));

  pick(id: number): void {
    this.picked.emit(id + 0);
  }
}
`,
    [`${path}.html`]: `<h2 [class.large]="size() === 'large'">{{ label() }}</h2>
@for (row of rows(); track row.id) {
  <button type="button" [title]="row.name" (click)="pick(row.id)">{{ row.name }}</button>
} @empty {
  <p>Nothing</p>
}
@if (total() > 3) {
  <b>{{ total() }}</b>
}
${used.map(({ tag }) => `<${tag} [label]="label()" size="large" (picked)="pick($event)" />`).join('\n')}
`,
    [`${path}.scss`]: `@use '${entryPoint > 0 ? '../' : ''}../theme';

h2 {
  margin: theme.$gap;
  &.large { font-size: ${index + 20}px; }
}
`,
  };
}

/** @type {(entryPoint: number, components: number) => Sources} */
function entryPointOf(entryPoint, components) {
  const indices = [...Array(components).keys()];
  const folder = folderOf(entryPoint);
  return Object.assign(
    {
      [`${folder}/ng-package.json`]: JSON.stringify({
        ...(entryPoint === 0 && { dest: '../dist' }),
        lib: { entryFile: 'src/public-api.ts' },
      }),
      [`${folder}/src/public-api.ts`]: indices
        .map((it) => `export * from './item${it}';`)
        .join('\n'),
    },
    ...indices.map((index) => component(entryPoint, index)),
  );
}

/** @type {(components: number) => Sources} */
export function kitWorkspace(components) {
  const options = { project: 'kit/ng-package.json', tsConfig: 'tsconfig.lib.json' };
  const architect = { build: { builder: '@angular/build:ng-packagr', options } };
  return Object.assign(
    {
      'package.json': '{ "private": true }',
      'angular.json': JSON.stringify({
        version: 1,
        cli: { analytics: false },
        projects: { kit: { projectType: 'library', root: 'kit', architect } },
      }),
      'tsconfig.lib.json': JSON.stringify({
        compilerOptions: { ...TSCONFIG.compilerOptions, declaration: true },
        angularCompilerOptions: { ...TSCONFIG.angularCompilerOptions, compilationMode: 'partial' },
        include: ['kit/**/*.ts'],
      }),
      'kit/package.json': '{ "name": "kit", "version": "1.0.0" }',
      'kit/_theme.scss': '$gap: 4px;',
    },
    ...[...Array(ENTRY_POINTS).keys()].map((it) => entryPointOf(it, components / ENTRY_POINTS)),
  );
}
