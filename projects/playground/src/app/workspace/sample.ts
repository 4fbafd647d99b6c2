import type { SourceModule } from 'angular-build-cache';

const FILES = {
  'app.html': `<header>
  <h1>Corner Café</h1>
  <app-badge tone="success">Open</app-badge>
</header>

@for (drink of menu; track drink.name) {
  <app-menu-item [drink]="drink" (ordered)="cart.add(drink)" />
}

<footer>
  <span>{{ cart.count() }} in your order</span>
  <strong appHighlight>{{ cart.total() | price }}</strong>
</footer>
`,

  'app.ts': `import { Component, inject } from '@angular/core';
import { Badge } from './badge';
import { Cart, type Drink } from './cart';
import { Highlight } from './highlight';
import { MenuItem } from './menu-item';
import { PricePipe } from './price-pipe';

@Component({
  selector: 'app-root',
  imports: [Badge, Highlight, MenuItem, PricePipe],
  templateUrl: './app.html',
  styleUrl: './app.css',
})
export class App {
  protected readonly cart = inject(Cart);
  protected readonly menu: Drink[] = [
    { name: 'Espresso', cents: 250 },
    { name: 'Flat white', cents: 380 },
    { name: 'Matcha latte', cents: 420 },
  ];
}
`,

  'app.css': `:host {
  display: grid;
  gap: 10px;
  max-width: 420px;
  margin: auto;
}

header,
footer {
  display: flex;
  align-items: center;
  justify-content: space-between;
  padding: 6px 0;
}

h1 {
  margin: 0;
  font-size: 24px;
}
`,

  'badge.ts': `import { Component, input } from '@angular/core';

@Component({
  selector: 'app-badge',
  template: '<span [class]="tone()"><ng-content /></span>',
  styles: \`
    span { padding: 4px 12px; border-radius: 99px; background: #8883; }
    .success { background: #0b7a58; color: white; }
  \`,
})
export class Badge {
  readonly tone = input<'plain' | 'success'>('plain');
}
`,

  'cart.ts': `import { computed, Injectable, signal } from '@angular/core';

export interface Drink {
  name: string;
  cents: number;
}

@Injectable({ providedIn: 'root' })
export class Cart {
  private readonly drinks = signal<Drink[]>([]);

  readonly count = computed(() => this.drinks().length);

  total(): number {
    return this.drinks().reduce((sum, { cents }) => sum + cents, 0);
  }

  add(drink: Drink): void {
    this.drinks.update((drinks) => [...drinks, drink]);
  }
}
`,

  'highlight.ts': `import { Directive } from '@angular/core';

@Directive({
  selector: '[appHighlight]',
  host: {
    style: \`padding: 2px 8px; border-radius: 6px;
      background: #ffd76a; color: #222\`,
  },
})
export class Highlight {}
`,

  'main.ts': `import { bootstrapApplication } from '@angular/platform-browser';
import { App } from './app';

await bootstrapApplication(App);
`,

  'menu-item.ts': `import { Component, input, output } from '@angular/core';
import type { Drink } from './cart';
import { PricePipe } from './price-pipe';

@Component({
  selector: 'app-menu-item',
  imports: [PricePipe],
  template: \`
    <b>{{ drink().name }}</b>
    {{ drink().cents | price }}
    <button (click)="ordered.emit()">Add</button>
  \`,
  styles: \`
    :host { display: flex; align-items: center; gap: 14px; padding: 10px 14px;
      border: 1px solid #8884; border-radius: 12px; }
    b { flex: 1; }
    button { padding: 6px 16px; border: 0; border-radius: 8px;
      background: #5b47e0; color: white; font: inherit; cursor: pointer; }
  \`,
})
export class MenuItem {
  readonly drink = input.required<Drink>();
  readonly ordered = output();
}
`,

  'price-pipe.ts': `import { Pipe, type PipeTransform } from '@angular/core';

@Pipe({ name: 'price' })
export class PricePipe implements PipeTransform {
  transform(cents: number): string {
    return '$' + (cents / 100).toFixed(2);
  }
}
`,
};

export const SAMPLE: readonly SourceModule[] = Object.entries(FILES).map(([path, source]) => ({
  path,
  source,
}));
