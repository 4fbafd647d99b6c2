// An app as large ones grow: through barrels and one shared NgModule, each file reaches most others.
/** @import { Component, Counts, Edit, EditKind, Sources } from '../types' */
import { componentFiles, THEME } from './tangled-components.mjs';
import { domainFiles, serviceFiles } from './tangled-data.mjs';
import { range } from './text.mjs';

const SCREENS_PER_DESK = 25;

/** @type {Record<EditKind, Edit>} */
export const EDITS = {
  template: ['desk0/screen4.html', '<header>', (n) => `<header>${n}. `],
  leafBody: ['desk0/screen4.ts', 'this.page + 1', (n) => `this.page + ${n + 2}`],
  sharedBody: ['kit/panel0.ts', 'this.page + 1', (n) => `this.page + ${n + 2}`],
  sharedInput: ['kit/panel0.ts', '@Output()', (n) => `@Input() x${n} = 0;\n  @Output()`],
};

export const OUTPUT_WITHOUT_SASS = 'api/cargo0-api.js';

/**
 * Text by path. Panels are the shared components; screens lie in features, called desks.
 * @type {(components: number) => Sources}
 */
export function sourcesOf(components) {
  /** @type {(divisor: number, least: number) => number} */
  const share = (divisor, least) => Math.max(least, Math.round(components / divisor));
  const [panels, services] = [share(7, 2), share(20, 3)];
  const models = 3 * services;
  const screens = components - panels;
  const desks = range(Math.ceil(screens / SCREENS_PER_DESK));
  const counts = { panels, services, models, desks: desks.length };
  return Object.assign(
    { 'theme/_index.scss': THEME },
    domainFiles(counts),
    serviceFiles(counts),
    kit(counts),
    ...desks.map((it) =>
      desk(it, Math.min(SCREENS_PER_DESK, screens - it * SCREENS_PER_DESK), counts),
    ),
    root(desks),
  );
}

/** @type {(components: Component[]) => string} */
const importsOf = (components) =>
  components.map(({ name, file }) => `import { ${name} } from './${file}';`).join('\n');

/** @type {(components: Component[]) => string} */
const namesOf = (components) => components.map(({ name }) => name).join(', ');

/** @type {(counts: Counts) => Sources} */
function kit({ panels, services }) {
  const components = range(panels).map((n) => ({
    folder: 'kit',
    file: `panel${n}`,
    name: `Panel${n}`,
    seed: n,
    children: n % 3 === 2 ? [`kit-panel${n - 1}`] : [],
  }));
  return Object.assign({}, ...components.map((it) => componentFiles(it, services)), {
    'kit/kit-module.ts': `import { CommonModule } from '@angular/common';
import { NgModule } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { RouterModule } from '@angular/router';
${importsOf(components)}
const PANELS = [${namesOf(components)}];
const ANGULAR = [CommonModule, FormsModule, RouterModule];
@NgModule({ imports: ANGULAR, declarations: PANELS, exports: [...ANGULAR, ...PANELS] })
export class KitModule {}\n`,
  });
}

/** @type {(index: number, screens: number, counts: Counts) => Sources} */
function desk(index, screens, { panels, services }) {
  const components = range(screens).map((n) => {
    const seed = index * SCREENS_PER_DESK + n;
    return {
      folder: `desk${index}`,
      file: `screen${n}`,
      name: `Desk${index}Screen${n}`,
      seed,
      children: [
        // As in real apps, a few shared components are everywhere and most are rare.
        `kit-panel${seed % 2}`,
        `kit-panel${seed % panels}`,
        ...(n % 5 < 4 && n + 1 < screens ? [`desk${index}-screen${n + 1}`] : []),
      ],
    };
  });
  return Object.assign({}, ...components.map((it) => componentFiles(it, services)), {
    [`desk${index}/desk-module.ts`]: `import { NgModule } from '@angular/core';
import { RouterModule } from '@angular/router';
import { KitModule } from '../kit/kit-module';
${importsOf(components)}
@NgModule({
  imports: [KitModule, RouterModule.forChild([{ path: '', component: ${components[0].name} }])],
  declarations: [${namesOf(components)}],
})
export class Desk${index}Module {}\n`,
  });
}

/** @type {(desks: number[]) => Sources} */
const root = (desks) => ({
  'main.ts': `import { provideHttpClient } from '@angular/common/http';
import { Component, NgModule } from '@angular/core';
import { BrowserModule, platformBrowser } from '@angular/platform-browser';
import { RouterModule, Routes } from '@angular/router';
import { KitModule } from './kit/kit-module';
const routes: Routes = [
${desks.map((it) => `  { path: 'desk${it}', loadChildren: () => import('./desk${it}/desk-module').then((it) => it.Desk${it}Module) },`).join('\n')}
];
@Component({ standalone: false, selector: 'port-shell', template: '<kit-panel0 /><router-outlet />' })
export class Shell {}
@NgModule({
  imports: [BrowserModule, KitModule, RouterModule.forRoot(routes)],
  declarations: [Shell],
  providers: [provideHttpClient()],
  bootstrap: [Shell],
})
export class PortModule {}
void platformBrowser().bootstrapModule(PortModule);\n`,
});
