import { component, file, NOT_ISOLATED, view } from './sources';
import type { Story } from './story';

const card = (members = '') => component('Card', `selector: 'app-card', template: ''`, members);
const styledCard = (more: string) =>
  component('Card', `template: '', styleUrl: './card.css', ${more}`);
const ROUTES = `export const routes = [
  { path: 'a', loadComponent: () => import('./page').then((it) => it.Page) },
];`;
const PAGE = component('Page', `template: ''`);
const sized = (size: number) => ({
  'size.ts': `export const enum Size { Small = 1, Large = ${size} }`,
});

/** What the Angular CLI adds to a compilation. */
export const angularCli: Story[] = [
  {
    name: 'the CLI bundles styles otherwise, though no file that they name has changed',
    cli: {},
    steps: [
      {
        write: {
          'sheet.ts': component('Sheet', `template: '', styleUrl: './sheet.css'`),
          'sheet.css': 'p { margin: 0 }',
          'inline.ts': component(
            'Inline',
            `template: '<style>b{}</style>', styles: ['i{}', 'u{}']`,
          ),
          'card.ts': card(),
        },
      },
      {
        stamp: 'new',
        compiles: ['inline.ts', 'sheet.ts'],
        checks: [],
        emits: { 'sheet.ts': 'new' },
      },
      { compiles: [] },
    ],
  },
  {
    name: 'the CLI bundles the styles in a template file',
    cli: {},
    steps: [
      {
        write: {
          'page.ts': component('Page', `templateUrl: './page.html'`),
          'page.html': '<style>b{}</style><link rel="stylesheet" href="linked.css">',
          'linked.css': 'p { margin: 0 }',
        },
      },
      { stamp: 'new', compiles: ['page.ts'], emits: { 'page.ts': 'new' } },
    ],
  },
  {
    name: 'the bundle of a web worker gets another name',
    cli: {},
    steps: [
      {
        write: {
          'dom.d.ts': `declare class Worker { constructor(url: URL) }
            declare class URL { constructor(url: string, base: string) }
            interface ImportMeta { url: string }`,
          'start.ts': `export const worker = new Worker(new URL('./sum.worker', import.meta.url));`,
          'card.ts': card(),
        },
      },
      { stamp: '-2', compiles: ['start.ts'], emits: { 'start.ts': 'worker-sum.worker-2.js' } },
    ],
  },
  {
    name: 'the CLI replaces a file, and the replacement changes its type',
    cli: { replacements: { 'env.ts': 'env.prod.ts' } },
    steps: [
      {
        write: {
          'env.ts': 'export const api = 1;',
          'env.prod.ts': `export const api = 'a';`,
          'main.ts': file('export const url: string = api;', 'api from ./env'),
        },
        files: ['main.ts'],
      },
      { write: { 'env.ts': 'export const api = 2;' }, compiles: [], checks: [] },
      { write: { 'env.prod.ts': 'export const api = 3;' }, reports: 'TS2322' },
    ],
  },
  {
    name: 'a lazy route moves, which the CLI names for a server',
    cli: { server: true },
    steps: [
      { write: { 'routes.ts': ROUTES, 'page.ts': PAGE }, emits: { 'routes.ts': '"page.ts"' } },
      {
        write: { 'page/index.ts': PAGE },
        remove: ['page.ts'],
        emits: { 'routes.ts': '"page/index.ts"' },
      },
    ],
  },
  {
    name: 'hot replacement is handed a const enum, whose unused member changes',
    cli: { hot: true },
    steps: [
      {
        write: {
          ...sized(2),
          'view.ts': component(
            'View',
            `template: '', providers: [{ provide: 'size', useValue: Size.Small }]`,
            '',
            'Size from ./size',
          ),
        },
        options: NOT_ISOLATED,
      },
      { write: sized(77), emits: { 'view.ts': '77' } },
    ],
  },
  {
    name: 'an input is added under the CLI, which leaves the code of its users alone',
    cli: { maps: true, hot: true },
    steps: [
      { write: { 'card.ts': card(), 'view.ts': view('<app-card />', 'Card from ./card') } },
      { write: { 'card.ts': card('size = input(0);') }, compiles: ['card.ts'] },
      { write: { 'card.ts': card('size = input.required();') }, reports: 'NG8008' },
    ],
  },
  {
    name: 'the CLI emits a module with an error, by what an import has turned into',
    cli: { maps: true },
    steps: [
      {
        write: {
          'rate.ts': 'export const Rate = 1;',
          'use.ts': `import { Rate } from './rate';\nexport const rate = Rate;\nexport { Rate };`,
        },
      },
      { write: { 'rate.ts': 'export type Rate = 1;' }, reports: 'TS2693' },
    ],
  },
  {
    name: 'the CLI reports errors of types and of templates at once',
    cli: {},
    steps: [
      { write: { 'view.ts': view('{{ absent }}') }, reports: 'TS2339' },
      { write: { 'rate.ts': `export const rate: number = '';` }, reports: 'TS2339' },
      { write: { 'view.ts': view('') }, reports: 'TS2322' },
    ],
  },
  {
    name: 'the CLI bundles the sheet of a component that has an error, or is left to the JIT',
    cli: {},
    steps: [
      { write: { 'card.ts': styledCard('jit: true'), 'card.css': 'p { top: 0 }' } },
      { write: { 'card.ts': styledCard('imports: [1]') }, reports: 'NG1010' },
      { write: { 'card.ts': styledCard('') }, emits: { 'card.ts': "content: 'card.css'" } },
    ],
  },
  {
    name: 'a backslash is no separator in the name of a template under the CLI',
    cli: {},
    steps: [
      {
        write: {
          'card.ts': component('Card', String.raw`templateUrl: '.\\card.html'`),
          'card.html': '',
        },
        reports: process.platform === 'win32' ? undefined : 'NG2008',
      },
    ],
  },
  {
    name: 'an option that makes all modules depend on each other leaves the compilation to the CLI',
    cli: {},
    steps: [
      {
        write: { 'card.ts': card() },
        angularOptions: { flatModuleOutFile: 'flat.js', flatModuleId: 'flat' },
        uncached: true,
      },
    ],
  },
];
