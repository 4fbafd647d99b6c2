import { parseTemplate } from '@angular/compiler';
import ts from 'typescript';
import { Dice } from './dice';
import { type Mutation, Mutations } from './mutations';
import { MUTATORS } from './mutators';
import type { Program } from './program';
import { SubPrograms } from './sub-programs';
import { parse } from './syntax';
import { templatesIn } from './template-syntax';

const sources = {
  'model.ts': `export enum Size { Small, Large = 4 }
export type Tone = 'plain' | 'loud' | (() => void);
export interface Item<T = string, K extends object = {}> { id: T; size?: Size; tag(key: K): Tone }
export type Pair = { left: string; right: number };
export const LIMIT: number = 3, twice = (count: number) => count * 2;
export function isItem(value: unknown, depth = 1,): value is Item { return !!value; }
export abstract class Shelf implements Pair {
  static readonly kind = 'shelf';
  left!: string;
  right = 0;
  constructor(protected readonly items: Array<Item>) {}
  get first() { return this.items[0]; }
  async count(): Promise<number> { return this.right; }
}`,
  'index.ts': `export * from './model';
export { Badge, Mark as Marker } from './badge';`,
  'badge.ts': `import { Component, Directive, Input, input, model, Output, output, Pipe } from '@angular/core';
@Directive({ selector: '[mark]', exportAs: 'mark' })
export class Mark {
  @Input('mark') text = '';
  @Input({ required: true }) set level(value: number) {}
  @Output() marked = null;
}
@Pipe({ name: 'shout' })
export class Shout { transform(text: string) { return text; } }
@Component({ selector: 'app-badge', imports: [Mark, Shout], template: '<b mark [level]="1">x</b>' })
export class Badge {
  tone = input<string>('plain', { alias: 'look' });
  size = input.required<number>();
  open = model(false);
  closed = output();
}`,
  'page.ts': `import { Component } from '@angular/core';
import type { Item } from './model';
@Component({ selector: 'app-page', standalone: false, templateUrl: './page.html' })
export class Page { item?: Item; open = false; }`,
  'page.html': `@if (item) {
  <app-badge #badge look="loud" [size]="item.size" [(open)]="open" (closed)="open = false"/>
}
<p *ngIf="open" title="{{ open }}">text</p>`,
  'page-module.ts': `import { NgModule } from '@angular/core';
import { Badge } from './index';
import { Page } from './page';
const DECLARED = [Page];
@NgModule({ declarations: DECLARED, imports: [Badge] })
export class PageModule {}`,
  'globals.d.ts': `declare const VERSION: string;`,
};
const program: Program = {
  rootFiles: ['page-module.ts', 'globals.d.ts'],
  sources,
  imports: new Map([
    ...Object.keys(sources).map((path): [string, string[]] => [path, []]),
    ['index.ts', ['model.ts', 'badge.ts']],
    ['page.ts', ['model.ts', 'page.html']],
    ['page-module.ts', ['index.ts', 'page.ts']],
  ]),
};

function draw(seed: number, count: number, kinds?: string[]): Mutation[] {
  const mutations = new Mutations(program, new Dice(seed));
  return Array.from({ length: count }, () => mutations.next(sources, kinds));
}

function syntaxErrorsOf({ path, text, diff }: Mutation): string[] {
  const file = parse(path, text);
  const { parseDiagnostics } = file as unknown as { parseDiagnostics: ts.Diagnostic[] };
  return [
    ...parseDiagnostics.map((it) => ts.flattenDiagnosticMessageText(it.messageText, '\n')),
    ...templatesIn(file, text).flatMap((it) => parseTemplate(it.text, path).errors ?? []),
  ].map((error) => `${error}\n${diff}`);
}

describe('mutations', () => {
  it.each(Object.keys(MUTATORS))('give code that parses: %s', (kind) => {
    expect(draw(1, 12, [kind]).flatMap(syntaxErrorsOf)).toEqual([]);
  });

  it('are the same for the same seed', () => {
    expect(draw(1, 10)).toEqual(draw(1, 10));
    expect(draw(1, 10)).not.toEqual(draw(2, 10));
  });

  it('rename a member together with its uses in the file', () => {
    const text = 'class A {\n  a = 1;\n  #b = this.a;\n}';
    const one = { rootFiles: ['a.ts'], sources: { 'a.ts': text }, imports: new Map() };
    const { diff } = new Mutations(one, new Dice(1)).next(one.sources, ['rename a member']);
    expect(diff.split('\n')).toEqual([
      '@@ line 2',
      '-  a = 1;',
      '+  aRenamed = 1;',
      '@@ line 3',
      '-  #b = this.a;',
      '+  #b = this.aRenamed;',
    ]);
  });
});

describe('a sub-program', () => {
  const filesOf = (size: number, seed: number): string[] =>
    Object.keys(new SubPrograms(program).pick(size, new Dice(seed)).sources).sort();

  it.each([1, 2, 3])(
    'has the global declarations, and no component without its NgModule',
    (seed) => {
      expect(filesOf(5, seed)).toEqual(['badge.ts', 'globals.d.ts', 'index.ts', 'model.ts']);
    },
  );

  it('is the whole program if that fits', () => {
    expect(filesOf(6, 1)).toEqual(Object.keys(sources).sort());
  });
});
