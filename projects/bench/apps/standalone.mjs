// A tidy app: standalone components in features that know nothing of each other.
/** @import { Edit, EditKind, Sources } from '../types' */
import { barrel, range } from './text.mjs';

const PER_FEATURE = 10;

/** @type {Record<EditKind, Edit>} */
export const EDITS = {
  template: ['area0/page4.html', '<h3>', (n) => `<h3>${n}. `],
  leafBody: ['area0/page4.ts', 'count + 1', (n) => `count + ${n + 2}`],
  sharedBody: ['ui/chip.ts', "'chip'", (n) => `'chip ${n}'`],
  sharedInput: [
    'ui/chip.ts',
    'readonly closed',
    (n) => `readonly x${n} = input(0);\nreadonly closed`,
  ],
};

export const OUTPUT_WITHOUT_SASS = 'area0/page4.js';

/**
 * Text by path. Every component uses the shared ones, which it reaches through a barrel.
 * @type {(components: number) => Sources}
 */
export function sourcesOf(components) {
  const areas = range(components / PER_FEATURE);
  return Object.assign(sharedUi(), ...areas.map(feature), rootComponent(areas));
}

/** @type {() => Sources} */
function sharedUi() {
  const sources = {
    'ui/order.ts': `export interface Order { code: string; amount: number; placed: Date; labels: string[] }\n`,
    'ui/chip.ts': `import { Component, input, output } from '@angular/core';
@Component({ selector: 'ui-chip', template: '<span [title]="role()">{{ label() }}<button (click)="closed.emit(label())">x</button></span>' })
export class Chip {
  readonly label = input.required<string>();
  readonly closed = output<string>();
  role(): string { return 'chip'; }
}\n`,
    'ui/tooltip.ts': `import { Directive, input } from '@angular/core';
@Directive({ selector: '[uiTooltip]', host: { '[attr.aria-label]': 'uiTooltip()' } })
export class Tooltip { readonly uiTooltip = input(''); }\n`,
    'ui/initials.ts': `import { Pipe } from '@angular/core';
@Pipe({ name: 'initials' })
export class Initials { transform(text: string, count = 2): string { return text.slice(0, count); } }\n`,
  };
  const names = Object.keys(sources).map((path) => path.slice('ui/'.length, -'.ts'.length));
  return { ...sources, 'ui/index.ts': barrel(names) };
}

/** @type {(area: number) => Sources} */
function feature(area) {
  /** @type {Sources} */
  const sources = {
    'orders.ts': `import { Injectable, signal } from '@angular/core';
import { Order } from '../ui';
@Injectable({ providedIn: 'root' })
export class Area${area}Orders {
  readonly all = signal<Order[]>([]);
  cancel(code: string): void { this.all.update((all) => all.filter((order) => order.code !== code)); }
}\n`,
    'index.ts': barrel(['orders', 'page0']),
  };
  for (const page of range(PER_FEATURE)) {
    const child = page + 1 < PER_FEATURE ? page + 1 : undefined;
    sources[`page${page}.ts`] = pageClass(area, page, child);
    sources[`page${page}.html`] = pageTemplate(area, child);
    sources[`page${page}.css`] =
      `:host { display: grid; gap: ${page}px }\nli > a { order: ${area} }\n`;
  }
  return Object.fromEntries(
    Object.entries(sources).map(([name, text]) => [`area${area}/${name}`, text]),
  );
}

/** @type {(area: number, page: number, child?: number) => string} */
function pageClass(area, page, child) {
  const childClass = child ? `Area${area}Page${child}` : '';
  const scope = `imports: [DatePipe, DecimalPipe, ReactiveFormsModule, RouterLink, Chip, Initials, Tooltip, ${childClass}]`;
  return `import { Component, computed, inject, input, output, signal } from '@angular/core';
import { FormControl } from '@angular/forms';
import { Order } from '../ui';
import { Area${area}Orders } from './orders';
import { DatePipe, DecimalPipe } from '@angular/common';
import { ReactiveFormsModule } from '@angular/forms';
import { RouterLink } from '@angular/router';
import { Chip, Initials, Tooltip } from '../ui';
${child ? `import { ${childClass} } from './page${child}';` : ''}
@Component({
  selector: 'area${area}-page${page}',
  ${scope},
  templateUrl: './page${page}.html',
  styleUrl: './page${page}.css',
})
export class Area${area}Page${page} {
  readonly customer = input('');
  readonly opened = output<Order>();
  protected readonly orders = inject(Area${area}Orders);
  protected readonly filter = new FormControl('');
  protected readonly count = signal(5);
  protected readonly shown = computed(() => this.orders.all().slice(0, this.count()));
  protected showMore(): void { this.count.update((count) => count + 1); }
}\n`;
}

/** @type {(area: number, child?: number) => string} */
const pageTemplate = (area, child) => `<h3>{{ customer() | initials: 3 }}</h3>
<label uiTooltip="Filter">Filter <input [formControl]="filter" /></label>
<ul>
  @for (order of shown(); track order.code) {
    <li [class.last]="$last" (dblclick)="opened.emit(order)">
      <a [routerLink]="['/area${area}', order.code]" [uiTooltip]="order.code">{{ order.code | initials }}</a>
      <time>{{ order.placed | date }}</time>
      @if (order.amount > 0) { <b>{{ order.amount | number: '1.2-2' }}</b> } @else { <i>free</i> }
      @for (label of order.labels; track label) { <ui-chip [label]="label" (closed)="filter.setValue($event)" /> }
      <button (click)="orders.cancel(order.code)">Cancel</button>
    </li>
  } @empty {
    <li>No orders</li>
  }
</ul>
<button [disabled]="count() >= orders.all().length" (click)="showMore()">More</button>
${child ? `<area${area}-page${child} [customer]="customer()" (opened)="opened.emit($event)" />` : ''}\n`;

/** @type {(areas: number[]) => Sources} */
const rootComponent = (areas) => ({
  'main.ts': `import { Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, RouterOutlet } from '@angular/router';
@Component({ selector: 'app-root', imports: [RouterOutlet], template: '<router-outlet />' })
export class Root {}
const routes = [
${areas.map((area) => `{ path: 'area${area}', loadComponent: () => import('./area${area}').then((it) => it.Area${area}Page0) },`).join('\n')}
];
void bootstrapApplication(Root, { providers: [provideRouter(routes)] });\n`,
});
