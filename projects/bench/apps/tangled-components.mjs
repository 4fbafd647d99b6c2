// A component of the tangled app, with its template and its sheet, and the theme of all the sheets.
/** @import { Component, Sources } from '../types' */
export const THEME = `@use 'sass:list';
@use 'sass:math';
$inks: #12355b, #1b6b5a, #8a3b12, #5b2a86;
@function space($steps) { @return math.div($steps, 4) * 1rem; }
@function ink($index) { @return list.nth($inks, $index % list.length($inks) + 1); }
@mixin card($index) {
  padding: space(3);
  color: ink($index);
  @each $name, $width in (narrow: 30rem, medium: 60rem, wide: 90rem) {
    @media (min-width: $width) { .#{$name} { max-width: $width - space(8); } }
  }
}\n`;

/** @type {(component: Component, services: number) => Sources} */
export function componentFiles({ folder, file, name, seed, children }, services) {
  const reader = seed % services;
  const writer = (reader + 1 + (Math.floor(seed / services) % (services - 1))) % services;
  const model = 3 * reader;
  return {
    [`${folder}/${file}.ts`]: `import { Component, EventEmitter, inject, Input, OnChanges, Output } from '@angular/core';
import { Cargo${reader}Api, Cargo${writer}Api } from '../api';
import { Cargo${model}, CARGO${model}_STAGES, Cargo${model}Priority } from '../domain';
@Component({
  standalone: false,
  selector: '${folder}-${file}',
  templateUrl: './${file}.html',
  styleUrl: './${file}.scss',
})
export class ${name} implements OnChanges {
  @Input() port = '';
  @Output() readonly released = new EventEmitter<string>();
  private readonly finder = inject(Cargo${reader}Api);
  private readonly customs = inject(Cargo${writer}Api);
  protected readonly stages = CARGO${model}_STAGES;
  protected page = 0;
  protected found$ = this.search();
  ngOnChanges() { this.found$ = this.search(); }
  protected isUrgent(cargo: Cargo${model}) { return cargo.priority === Cargo${model}Priority.Express; }
  protected turnPage() { this.page = this.page + 1; this.ngOnChanges(); }
  protected release({ reference }: Cargo${model}) {
    this.customs.release(reference).subscribe(() => this.released.emit(reference));
  }
  private search() { return this.finder.find(this.port, this.page); }
}\n`,
    [`${folder}/${file}.html`]: template(children),
    [`${folder}/${file}.scss`]: `@use '../theme';
section { @include theme.card(${seed}); }
.urgent { margin-inline: theme.space(${(seed % 5) + 1}); }\n`,
  };
}

/** @type {(children: string[]) => string} */
const template = (children) => `<header>{{ port | uppercase }}</header>
<input name="port" [(ngModel)]="port" (keyup.enter)="ngOnChanges()" />
<section *ngIf="found$ | async as found">
  <article *ngFor="let cargo of found" [class.urgent]="isUrgent(cargo)">
    <a [routerLink]="[cargo.reference]">{{ cargo.reference }}</a>
    <progress [max]="stages.length" [value]="stages.indexOf(cargo.stage) + 1"></progress>
    <p>{{ cargo.tonnes | number }} t, expected {{ cargo.arrival | date: 'short' }}</p>
    <button [disabled]="cargo.stage !== 'landed'" (click)="release(cargo)">Release</button>
  </article>
  <button *ngIf="found.length > 0" (click)="turnPage()">Next page</button>
</section>
${children.map((it) => `<${it} [port]="port" (released)="released.emit($event)" />`).join('\n')}\n`;
