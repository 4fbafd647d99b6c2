import { SAMPLE } from '../../playground/src/app/workspace/sample';

export const CAFE = Object.fromEntries(SAMPLE.map(({ path, source }) => [path, source]));

/** Compiles quickly, for tests that need a worker of their own. */
export const PLAIN = {
  'rate.ts': 'export const RATE = 2;',
  'tax.ts': `import { RATE } from './rate'; export const tax = (net: number) => net * RATE;`,
};

/** Starts an app with a lazy route, whose page has a deferred block. */
export const ROUTED = {
  'main.ts': `
    import { Component } from '@angular/core';
    import { bootstrapApplication } from '@angular/platform-browser';
    import { provideRouter, RouterLink, RouterOutlet } from '@angular/router';
    @Component({
      selector: 'app-root',
      imports: [RouterLink, RouterOutlet],
      template: '<a routerLink="/report">Open the report</a><router-outlet />',
    })
    class App {}
    await bootstrapApplication(App, {
      providers: [provideRouter([{ path: 'report', loadComponent: () => import('./pages/report') }])],
    });`,
  'pages/report.ts': `
    import { Component } from '@angular/core';
    import { Chart } from '../chart';
    @Component({
      imports: [Chart],
      template: '@defer (on interaction) { <app-chart /> } @placeholder { <button>Draw</button> }',
    })
    export default class Report {}`,
  'chart.ts': `
    import { AsyncPipe } from '@angular/common';
    import { Component } from '@angular/core';
    import { of } from 'rxjs';
    document.title = 'Chart loaded';
    @Component({ selector: 'app-chart', imports: [AsyncPipe], template: '<h2>{{ bars | async }} bars</h2>' })
    export class Chart { bars = of(3); }`,
};
