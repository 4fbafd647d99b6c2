// The tangled app with the weight that a bundler meets in real ones: a component library, large
// packages that are loaded on demand, Tailwind, and many assets.
/** @import { Sources } from '../types' */
import { sourcesOf } from './tangled.mjs';
import { range, replaced } from './text.mjs';
import { workspaceWith } from './workspace.mjs';

const WIDGETS = `Autocomplete Button Checkbox Chips Datepicker Dialog Expansion Input List Menu
  Paginator Select Sidenav Sort Stepper Table Tabs Tree`.split(/\s+/);
const PARSERS = ['typescript', 'babel', 'html'];
const ASSETS = 500;

export const AN_ASSET = 'public/notices/0.json';

/** Nothing in it can be dropped as unused. */
const TOOLBOX = `import { html } from '@codemirror/lang-html';
import { EditorView } from '@codemirror/view';
${WIDGETS.map((it) => `import * as ${it} from '@angular/material/${it.toLowerCase()}';`).join('\n')}
export const toolbox = {
  widgets: [${WIDGETS.join(', ')}],
  openEditor: () => new EditorView({ extensions: [html()] }),
  parsers: [${PARSERS.map((it) => `() => import('prettier/plugins/${it}')`).join(', ')}],
};\n`;

/** @type {(module: string) => string} */
function withRoutesToAll(module) {
  const screens = /declarations: \[(.*)\]/.exec(module)?.[1].split(', ') ?? [];
  const routes = screens.map((it) => `{ path: '${it}', component: ${it} }`);
  return module.replace('forChild([', `forChild([${routes.join(', ')}, `);
}

/**
 * A workspace of the Angular CLI, as text by path.
 * @type {(components: number) => Sources}
 */
export function heavyWorkspace(components) {
  const tangled = Object.entries(sourcesOf(components)).map(([path, text]) => [
    path,
    path.endsWith('/desk-module.ts') ? withRoutesToAll(text) : text,
  ]);
  const notices = range(ASSETS).map((n) => [`public/notices/${n}.json`, `{ "pier": ${n} }\n`]);
  const sources = {
    ...Object.fromEntries([...tangled, ...notices]),
    ...workspaceWith({
      styles: ['material.scss', 'utilities.css'],
      assets: [{ glob: '**/*', input: 'public' }],
    }),
    'toolbox.ts': TOOLBOX,
    'material.scss': `@use '@angular/material' as material;\n:root { @include material.theme((color: material.$cyan-palette, density: 0)); }\n`,
    'utilities.css': `@import 'tailwindcss' source(none);\n@source './{desk*,kit}/*.html';\n`,
    '.postcssrc.json': JSON.stringify({ plugins: { '@tailwindcss/postcss': {} } }),
  };
  const shell = replaced(
    sources,
    'main.ts',
    'class Shell {}',
    'class Shell { toolbox = toolbox; }',
  );
  return replaced(
    shell,
    'main.ts',
    'const routes',
    `import { toolbox } from './toolbox';\nconst routes`,
  );
}
