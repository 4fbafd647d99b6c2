// Apps of any size, in two shapes, and the edits that the benchmark times.
const PER_FEATURE = 10;

export const SHAPES = ['standalone', 'NgModules'];

export const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: 'ES2022',
    module: 'preserve',
    experimentalDecorators: true,
    importHelpers: true,
    isolatedModules: true,
    skipLibCheck: true,
    types: [],
    rootDir: '.',
    outDir: 'out',
  },
  angularCompilerOptions: { strictTemplates: true },
};

const EDITS = {
  template: ['area0/page4.html', '<h3>', (n) => `<h3>${n}. `],
  leafBody: ['area0/page4.ts', 'count + 1', (n) => `count + ${n + 2}`],
  sharedBody: ['ui/chip.ts', "'chip'", (n) => `'chip ${n}'`],
  sharedInput: [
    'ui/chip.ts',
    'readonly closed',
    (n) => `readonly x${n} = input(0);\nreadonly closed`,
  ],
};

/** The sources after an edit. Each `n` gives text that no other does. */
export function edited(sources, kind, n) {
  const [path, from, to] = EDITS[kind];
  if (!sources[path].includes(from)) throw new Error(`${path} lacks ${from}`);
  return { ...sources, [path]: sources[path].replace(from, to(n)) };
}

/** Text by path. Every component uses the shared ones, which it reaches through a barrel. */
export function appOf(shape, components) {
  const inModules = shape === 'NgModules';
  const areas = Array.from({ length: components / PER_FEATURE }, (_, area) => area);
  return Object.assign(
    sharedUi(inModules),
    ...areas.map((area) => feature(area, inModules)),
    inModules ? rootModule(areas) : rootComponent(areas),
  );
}

const barrel = (names) => names.map((name) => `export * from './${name}';\n`).join('');

function sharedUi(inModules) {
  const declared = inModules ? 'standalone: false, ' : '';
  const sources = {
    'ui/order.ts': `export interface Order { code: string; amount: number; placed: Date; labels: string[] }\n`,
    'ui/chip.ts': `import { Component, input, output } from '@angular/core';
@Component({ ${declared}selector: 'ui-chip', template: '<span [title]="role()">{{ label() }}<button (click)="closed.emit(label())">x</button></span>' })
export class Chip {
  readonly label = input.required<string>();
  readonly closed = output<string>();
  role(): string { return 'chip'; }
}\n`,
    'ui/tooltip.ts': `import { Directive, input } from '@angular/core';
@Directive({ ${declared}selector: '[uiTooltip]', host: { '[attr.aria-label]': 'uiTooltip()' } })
export class Tooltip { readonly uiTooltip = input(''); }\n`,
    'ui/initials.ts': `import { Pipe } from '@angular/core';
@Pipe({ ${declared}name: 'initials' })
export class Initials { transform(text: string, count = 2): string { return text.slice(0, count); } }\n`,
    ...(inModules && {
      'ui/shared-module.ts': `import { CommonModule } from '@angular/common';
import { NgModule } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import { RouterModule } from '@angular/router';
import { Chip } from './chip';
import { Initials } from './initials';
import { Tooltip } from './tooltip';
@NgModule({
  declarations: [Chip, Initials, Tooltip],
  exports: [CommonModule, ReactiveFormsModule, RouterModule, Chip, Initials, Tooltip],
})
export class SharedModule {}\n`,
    }),
  };
  const names = Object.keys(sources).map((path) => path.slice('ui/'.length, -'.ts'.length));
  return { ...sources, 'ui/index.ts': barrel(names) };
}

function feature(area, inModules) {
  const pages = Array.from({ length: PER_FEATURE }, (_, page) => page);
  const classes = pages.map((page) => `Area${area}Page${page}`);
  const sources = {
    'orders.ts': `import { Injectable, signal } from '@angular/core';
import { Order } from '../ui';
@Injectable({ providedIn: 'root' })
export class Area${area}Orders {
  readonly all = signal<Order[]>([]);
  cancel(code: string): void { this.all.update((all) => all.filter((order) => order.code !== code)); }
}\n`,
    'index.ts': barrel(['orders', 'page0', ...(inModules ? ['module'] : [])]),
  };
  for (const page of pages) {
    const child = page + 1 < PER_FEATURE ? page + 1 : undefined;
    sources[`page${page}.ts`] = pageClass(area, page, child, inModules);
    sources[`page${page}.html`] = pageTemplate(area, child);
    sources[`page${page}.css`] =
      `:host { display: grid; gap: ${page}px }\nli > a { order: ${area} }\n`;
  }
  if (inModules) {
    sources['module.ts'] = `import { NgModule } from '@angular/core';
import { SharedModule } from '../ui';
${classes.map((name, page) => `import { ${name} } from './page${page}';`).join('\n')}
@NgModule({ declarations: [${classes}], imports: [SharedModule], exports: [${classes[0]}] })
export class Area${area}Module {}\n`;
  }
  return Object.fromEntries(
    Object.entries(sources).map(([name, text]) => [`area${area}/${name}`, text]),
  );
}

function pageClass(area, page, child, inModules) {
  const childClass = child ? `Area${area}Page${child}` : '';
  const standaloneImports = `import { DatePipe, DecimalPipe } from '@angular/common';
import { ReactiveFormsModule } from '@angular/forms';
import { RouterLink } from '@angular/router';
import { Chip, Initials, Tooltip } from '../ui';
${child ? `import { ${childClass} } from './page${child}';` : ''}`;
  const scope = `imports: [DatePipe, DecimalPipe, ReactiveFormsModule, RouterLink, Chip, Initials, Tooltip, ${childClass}]`;
  return `import { Component, computed, inject, input, output, signal } from '@angular/core';
import { FormControl } from '@angular/forms';
import { Order } from '../ui';
import { Area${area}Orders } from './orders';
${inModules ? '' : standaloneImports}
@Component({
  selector: 'area${area}-page${page}',
  ${inModules ? 'standalone: false' : scope},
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

/** It takes in every feature at once, as older apps do. */
const rootModule = (areas) => ({
  'main.ts': `import { Component, NgModule } from '@angular/core';
import { BrowserModule, platformBrowser } from '@angular/platform-browser';
${areas.map((area) => `import { Area${area}Module } from './area${area}';`).join('\n')}
@Component({ standalone: false, selector: 'app-root', template: '${areas.map((area) => `<area${area}-page0 />`).join('')}' })
export class Root {}
@NgModule({ declarations: [Root], imports: [BrowserModule, ${areas.map((area) => `Area${area}Module`)}], bootstrap: [Root] })
export class RootModule {}
void platformBrowser().bootstrapModule(RootModule);\n`,
});
