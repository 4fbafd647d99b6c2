import type { Story } from './story';
import { component, declared, directive, file, ngModule, view } from './sources';

const tip = (selector = '[tip]', members = '') =>
  directive('Tip', `selector: '${selector}', standalone: false`, members);
const home = declared('Home', '<p tip></p>');
const kit = (metadata: string) => ngModule('Kit', metadata, 'Tip from ./tip');
const app = ngModule(
  'App',
  'declarations: [Home], imports: [Kit]',
  'Home from ./home',
  'Kit from ./kit',
);
const withKit = {
  'tip.ts': tip(),
  'home.ts': home,
  'kit.ts': kit('declarations: [Tip], exports: [Tip]'),
  'app.ts': app,
};
const trio = ngModule('App', 'declarations: [A, B, C]', 'A from ./a', 'B from ./b', 'C from ./c');
const hiddenTip = (name: string, exported: string) =>
  file(
    `@Directive({ selector: '[tip]', standalone: false })\nclass ${name} {}\nexport { ${name} as ${exported} };`,
  );
const behindBarrel = (exported: string) => `export { ${exported} as Tip } from './impl';`;
const setUp = (metadata: string) =>
  file(
    `export function setUp(): void {\n@NgModule({ ${metadata} }) class Local {}\n}`,
    'Home from ./home',
    'Tip from ./tip',
  );

export const ngModules: Story[] = [
  {
    name: 'a directive leaves and enters the scope through exports',
    steps: [
      { write: { ...withKit, 'kit.ts': kit('declarations: [Tip]') } },
      {
        write: { 'kit.ts': withKit['kit.ts'] },
        compiles: ['home.ts', 'kit.ts'],
        because: { 'home.ts': '`Tip` in `tip.ts` now matches' },
      },
      { write: { 'tip.ts': tip('[tip]', 'go(): void {}') }, compiles: ['tip.ts'] },
      { write: { 'tip.ts': tip('[tip]', `@Input() tip = '';`) }, compiles: ['home.ts', 'tip.ts'] },
    ],
  },
  {
    name: 'a directive enters the scope through a re-exported NgModule',
    steps: [
      {
        write: {
          ...withKit,
          'inner.ts': ngModule('Inner', 'declarations: [Tip], exports: [Tip]', 'Tip from ./tip'),
          'kit.ts': ngModule('Kit', ''),
        },
      },
      {
        write: { 'kit.ts': ngModule('Kit', 'exports: [Inner]', 'Inner from ./inner') },
        compiles: ['home.ts', 'kit.ts'],
      },
      {
        write: {
          'inner.ts': ngModule('Inner', 'declarations: [Tip], exports: []', 'Tip from ./tip'),
        },
        compiles: ['inner.ts'],
      },
    ],
  },
  {
    name: 'an unused directive enters the scope of an NgModule',
    steps: [
      { write: { ...withKit, 'idle.ts': directive('Idle', `selector: '[idle]'`) } },
      {
        write: {
          'kit.ts': ngModule(
            'Kit',
            'declarations: [Tip], imports: [Idle], exports: [Idle, Tip]',
            'Tip from ./tip',
            'Idle from ./idle',
          ),
        },
        compiles: ['kit.ts'],
      },
    ],
  },
  {
    name: 'a class, its exported name and a re-export are renamed',
    steps: [
      {
        write: {
          ...withKit,
          'impl.ts': hiddenTip('One', 'First'),
          'tip.ts': behindBarrel('First'),
        },
      },
      {
        write: { 'impl.ts': hiddenTip('One', 'Second'), 'tip.ts': behindBarrel('Second') },
        compiles: ['home.ts', 'impl.ts', 'kit.ts', 'tip.ts'],
        because: { 'home.ts': 'imported as `Second from ./impl`' },
      },
      {
        write: { 'impl.ts': hiddenTip('Two', 'Second') },
        because: { 'home.ts': '`Two` in `impl.ts` took the place of `One`' },
      },
    ],
  },
  {
    name: 'a component moves to another NgModule, to two, and to none',
    steps: [
      { write: { ...withKit, 'other.ts': ngModule('Other', '') } },
      {
        write: { 'other.ts': ngModule('Other', 'declarations: [Home]', 'Home from ./home') },
        reports: 'NG6007',
      },
      { write: { 'app.ts': ngModule('App', '') }, compiles: ['app.ts', 'home.ts', 'other.ts'] },
      { remove: ['other.ts'] },
    ],
  },
  {
    name: 'declarations come from a constant in another file',
    steps: [
      {
        write: {
          'tip.ts': tip(),
          'home.ts': home,
          'parts.ts': file('export const PARTS = [Tip];', 'Tip from ./tip'),
          'app.ts': ngModule('App', 'declarations: [...PARTS]', 'PARTS from ./parts'),
        },
      },
      {
        write: {
          'parts.ts': file(
            'export const PARTS = [Tip, Home];',
            'Tip from ./tip',
            'Home from ./home',
          ),
        },
        compiles: ['app.ts', 'home.ts', 'parts.ts'],
      },
      { write: { 'home.ts': declared('Home', '<b tip></b>') }, compiles: ['home.ts'] },
    ],
  },
  {
    name: 'an NgModule inside a function declares a component',
    steps: [
      {
        write: { 'tip.ts': tip(), 'home.ts': home, 'setup.ts': setUp('declarations: [Home, Tip]') },
      },
      { write: { 'setup.ts': setUp('declarations: [Home]') }, compiles: ['home.ts', 'setup.ts'] },
      { write: { 'tip.ts': directive('Tip', `selector: '[tip]'`) }, compiles: ['tip.ts'] },
      {
        write: { 'setup.ts': setUp('declarations: [Home], imports: [Tip]') },
        // Home is back to its output of the first step, which is still cached.
        compiles: ['setup.ts'],
      },
    ],
  },
  {
    name: 'templates turn remote scoping on, change it, and turn it off',
    steps: [
      {
        write: {
          'a.ts': declared('A', ''),
          'b.ts': declared('B', '<app-a />'),
          'c.ts': declared('C', ''),
          'app.ts': trio,
        },
      },
      {
        write: { 'a.ts': declared('A', '<app-b />') },
        compiles: ['a.ts', 'app.ts', 'b.ts'],
        because: { 'b.ts': 'emote scoping', 'app.ts': 'emote scoping' },
      },
      { write: { 'b.ts': declared('B', 'text <app-a />') }, compiles: ['b.ts'] },
      { write: { 'a.ts': declared('A', 'text <app-b />', 'n = 1;') }, compiles: ['a.ts'] },
      { write: { 'b.ts': declared('B', '<app-a /><app-c />') }, compiles: ['app.ts', 'b.ts'] },
      { write: { 'a.ts': declared('A', 'alone', 'n = 1;') } },
    ],
  },
  {
    name: 'an import turns remote scoping on, which partial mode refuses',
    steps: [
      {
        write: {
          'a.ts': declared('A', '<app-b />'),
          'b.ts': declared('B', '', 'n = N;', 'N from ./n'),
          'c.ts': declared('C', ''),
          'n.ts': 'export const N = 1;',
          'app.ts': trio,
        },
      },
      {
        write: { 'n.ts': file('export const N = 1;\nexport const later = () => A;', 'A from ./a') },
        compiles: ['a.ts', 'app.ts', 'n.ts'],
      },
      { angularOptions: { compilationMode: 'partial' }, reports: 'NG3003' },
      { write: { 'n.ts': 'export const N = 2;' } },
    ],
  },
  {
    name: 'the order of root files decides which component is scoped remotely',
    steps: [
      {
        files: ['a.ts', 'b.ts', 'c.ts', 'app.ts'],
        write: {
          'a.ts': declared('A', '<app-b />'),
          'b.ts': declared('B', '<app-a />'),
          'c.ts': declared('C', ''),
          'app.ts': trio,
        },
      },
      { files: ['b.ts', 'a.ts', 'c.ts', 'app.ts'], compiles: ['a.ts', 'app.ts', 'b.ts'] },
      { write: { 'a.ts': declared('A', 'again <app-b />') }, compiles: ['a.ts'] },
    ],
  },
  {
    name: 'a standalone import comes to bring providers',
    steps: [
      {
        write: {
          'kit.ts': ngModule('Kit', ''),
          'inner.ts': component(
            'Inner',
            `selector: 'app-inner', imports: [Kit], template: ''`,
            '',
            'Kit from ./kit',
          ),
          'view.ts': view('<app-inner />', 'Inner from ./inner'),
          'app.ts': ngModule('App', 'imports: [View]', 'View from ./view'),
        },
      },
      {
        write: { 'kit.ts': ngModule('Kit', `providers: [{ provide: 'a', useValue: 1 }]`) },
        compiles: ['app.ts', 'kit.ts'],
        because: { 'app.ts': 'providers' },
      },
    ],
  },
  {
    name: 'a standalone component takes in an NgModule that exports another',
    steps: [
      {
        write: {
          'tip.ts': tip(),
          'kit.ts': kit('declarations: [Tip]'),
          'view.ts': view('<p tip></p>', 'Kit from ./kit'),
        },
      },
      {
        write: { 'kit.ts': kit('declarations: [Tip], exports: [Tip]') },
        compiles: ['kit.ts', 'view.ts'],
      },
    ],
  },
  {
    name: 'an NgModule loses its schema',
    steps: [
      {
        write: {
          'home.ts': declared('Home', '<x-any />'),
          'app.ts': ngModule(
            'App',
            'declarations: [Home], schemas: [NO_ERRORS_SCHEMA]',
            'Home from ./home',
          ),
        },
      },
      {
        write: { 'app.ts': ngModule('App', 'declarations: [Home]', 'Home from ./home') },
        reports: 'NG8001',
      },
    ],
  },
  {
    name: 'a lazy NgModule changes behind a route',
    steps: [
      {
        write: {
          ...withKit,
          'routes.ts': `export const load = () => import('./app').then((m) => m.App);`,
        },
      },
      {
        write: { 'routes.ts': `export const load = () => import('./app').then((it) => it.App);` },
        compiles: ['routes.ts'],
      },
      { write: { 'app.ts': app.replace('class App', 'class Renamed') }, reports: 'TS2339' },
    ],
  },
  {
    name: 'Angular overlooks a cycle for the second component of a file',
    steps: [
      {
        write: {
          'pages.ts': file(
            `@Component({ standalone: false, template: '<p tip></p>' })\nexport class Home {}\n@Component({ standalone: false, template: '<p tag></p>' })\nexport class Help {}`,
          ),
          'tip.ts': `import './tag';\nimport './pages';\n${directive('Tip', `selector: '[tip]', standalone: false`)}`,
          'tag.ts': `import './tip';\n${directive('Tag', `selector: '[tag]', standalone: false`)}`,
          'app.ts': ngModule(
            'App',
            'declarations: [Home, Help, Tip, Tag]',
            'Home, Help from ./pages',
            'Tip from ./tip',
            'Tag from ./tag',
          ),
        },
      },
    ],
  },
];
