import { rewordedIn } from './reworded';
import { component, declared, directive, file, ngModule, pipe, view } from './sources';
import type { Story } from './story';

const tip = (metadata = '', members = '', ...imports: string[]) =>
  directive('Tip', `selector: '[tip]', standalone: false, ${metadata}`, members, ...imports);
const CUT = pipe('Cut', `name: 'cut', standalone: false`);
/** `Home`, with a template, in an NgModule that also declares `other`. */
const homeWith = (other: string, template: string) => ({
  'home.ts': declared('Home', template),
  'app.ts': ngModule(
    'App',
    `declarations: [Home, ${other}]`,
    'Home from ./home',
    `${other} from ./${other.toLowerCase()}`,
  ),
});
const importing = (own: string, ...others: string[]) => ({
  [`${own.toLowerCase()}.ts`]: ngModule(
    own,
    `imports: [${others.map((it) => `forwardRef(() => ${it})`)}]`,
    ...others.map((it) => `${it} from ./${it.toLowerCase()}`),
  ),
});
const slotted = (text: string) => ({
  'view.ts': view(
    `<app-frame>@if (true) { <b></b> <i>${text}</i> }</app-frame>`,
    'Frame from ./frame',
  ),
});

/** Edits that reach a class only through what Angular registers about another. */
export const scopes: Story[] = [
  rewordedIn(
    'a template that is a constant comes to use a directive',
    'html.ts',
    [`export const HTML = '<p …></p>';`, '', 'tip'],
    {
      write: {
        ...homeWith('Tip', ''),
        'home.ts': component('Home', 'standalone: false, template: HTML', '', 'HTML from ./html'),
        'tip.ts': `import './home';\n${tip()}`,
      },
      emits: { 'app.js': 'setComponentScope' },
    },
  ),
  rewordedIn(
    'a declared pipe is renamed, and takes the place of another',
    'trim.ts',
    [pipe('Trim', `name: '…', standalone: false`), 'trim', 'cut'],
    {
      write: {
        'cut.ts': CUT,
        'home.ts': declared('Home', '{{ 1 | cut }}'),
        'app.ts': ngModule(
          'App',
          'declarations: [Home, Cut, Trim]',
          'Home from ./home',
          'Cut from ./cut',
          'Trim from ./trim',
        ),
      },
      emits: { 'home.js': '.Trim' },
    },
  ),
  rewordedIn(
    'a package comes to export a directive under its own name too',
    'node_modules/kit/index.d.ts',
    [`export { Hint as Tip… } from './hint';`, '', ', Hint'],
    {
      write: {
        'node_modules/kit/hint.d.ts': `import * as i0 from '@angular/core';\nexport declare class Hint { static ɵdir: i0.ɵɵDirectiveDeclaration<Hint, '[tip]', never, {}, {}, never, never, true> }`,
        'home.ts': declared('Home', '<p tip></p>'),
        'app.ts': ngModule(
          'App',
          'declarations: [Home], imports: [Tip]',
          'Home from ./home',
          'Tip from kit',
        ),
      },
      emits: { 'home.js': 'i1.Hint' },
    },
  ),
  {
    name: "one commit edits a parent's template and a type that its child's template reads",
    steps: [
      {
        write: {
          'id.ts': 'export type Id = number;',
          'card.ts': component(
            'Card',
            `selector: 'app-card', templateUrl: './card.html'`,
            'id!: Id;',
            'Id from ./id',
          ),
          'card.html': '{{ id.toFixed() }}',
          'view.ts': view('<app-card />', 'Card from ./card'),
        },
      },
      {
        write: {
          'id.ts': 'export type Id = string;',
          'view.ts': view('<app-card />!', 'Card from ./card'),
        },
        reports: 'TS2551',
      },
    ],
  },
  {
    name: 'an NgModule bootstraps a standalone component, which is an error only if that comes first',
    steps: [
      {
        files: ['view.ts', 'app.ts'],
        write: {
          'view.ts': `import './app';\n${view('')}`,
          'app.ts': ngModule('App', 'bootstrap: [View]', 'View from ./view'),
        },
      },
      {
        write: { 'app.ts': ngModule('App', 'bootstrap: [View], imports: []', 'View from ./view') },
      },
      { files: ['app.ts', 'view.ts'], reports: 'NG6009' },
    ],
  },
  rewordedIn(
    'the input of a declared directive has another type',
    'tip.ts',
    [tip('', '@Input() tip!: …;'), 'number', 'string'],
    {
      write: homeWith('Tip', '<p [tip]="1"></p>'),
      reports: 'TS2322',
    },
  ),
  rewordedIn(
    'an imported directive stops being standalone',
    'tip.ts',
    [directive('Tip', `selector: '[tip]', standalone: …`), 'true', 'false'],
    {
      write: { 'app.ts': ngModule('App', 'imports: [Tip]', 'Tip from ./tip') },
      reports: 'NG2011',
    },
  ),
  rewordedIn(
    "a library's selector starts to match in an NgModule",
    'node_modules/kit/index.d.ts',
    [
      `import * as i0 from '@angular/core';\nexport declare class Tip { static ɵdir: i0.ɵɵDirectiveDeclaration<Tip, '[…]', never, {}, {}, never, never, true> }`,
      'other',
      'tip',
    ],
    {
      write: {
        'home.ts': declared('Home', '<p tip></p>'),
        'app.ts': ngModule(
          'App',
          'declarations: [Home], imports: [Tip]',
          'Home from ./home',
          'Tip from kit',
        ),
      },
      emits: { 'home.js': 'i1.Tip' },
    },
  ),
  {
    name: 'a pipe is declared a second time, which silences the templates beside it',
    steps: [
      { write: { ...homeWith('Cut', ''), 'cut.ts': CUT } },
      {
        write: { 'other.ts': ngModule('Other', 'declarations: [Cut]', 'Cut from ./cut') },
        reports: 'NG6007',
      },
      { write: { 'home.ts': declared('Home', '{{ missing }}') }, reports: 'NG6007' },
      { remove: ['other.ts'], reports: 'TS2339' },
    ],
  },
  rewordedIn(
    'a list of declarations comes to name a directive by way of the file that uses it',
    'all.ts',
    [
      file('export const ALL = […];', 'Home, Tips from ./home', 'Tip from ./tip'),
      'Home, Tip',
      'Home, Tips',
    ],
    {
      write: {
        'home.ts': `${declared('Home', '<p tip></p>', '', 'Tip from ./tip')}export const Tips = [Tip];`,
        'tip.ts': tip(),
        'app.ts': ngModule('App', 'declarations: ALL', 'ALL from ./all'),
      },
      emits: { 'home.js': '[Tip]' },
    },
  ),
  rewordedIn(
    'an inherited input loses its decorator, behind an NgModule',
    'base.ts',
    [
      `import { Input } from '@angular/core';\n${directive('Base', '', '… n = 0;')}`,
      '@Input()',
      '',
    ],
    {
      write: {
        ...homeWith('Tip', '<p tip [n]="1"></p>'),
        'tip.ts': directive(
          'Tip extends Base',
          `selector: '[tip]', standalone: false`,
          '',
          'Base from ./base',
        ),
      },
      reports: 'NG8002',
    },
  ),
  rewordedIn(
    'a transform takes an alias, which comes to mean another type',
    'raw.ts',
    ['export type Raw = …;', 'string', 'boolean'],
    {
      write: {
        ...homeWith('Tip', '<p tip="1"></p>'),
        'tip.ts': tip('', '@Input({ transform: (raw: Raw) => +raw }) tip = 0;', 'Raw from ./raw'),
      },
      reports: 'TS2322',
    },
  ),
  rewordedIn(
    'a plain provider gains a parameter',
    'api.ts',
    ['export class Api { constructor(…) {} }', '', 'date: Date'],
    {
      write: {
        'all.ts': file('export const ALL: never[] = [Api as never];', 'Api from ./api'),
        'card.ts': component('Card', `template: '', providers: ALL`, '', 'ALL from ./all'),
      },
      reports: 'NG2005',
    },
  ),
  rewordedIn(
    'a component is edited whose provider has parameters',
    'card.ts',
    [component('Card', `template: '', providers: [Api]`, '…', 'Api from ./api'), '', 'n = 1;'],
    {
      write: { 'api.ts': file('@Injectable() export class Api { constructor(date: Date) {} }') },
    },
  ),
  rewordedIn(
    'a decorator in a function reads an import by way of a local variable',
    'tag.ts',
    [`export const TAG: string = '…';`, 'one', 'two'],
    {
      write: {
        'tip.ts': file(
          'export function make(): unknown {\nconst tag = TAG;\n@Directive({ selector: tag }) class Tip {}\nreturn Tip;\n}',
          'TAG from ./tag',
        ),
      },
      emits: { 'tip.js': '"two"' },
    },
  ),
  {
    name: 'a user of slots is edited, and keeps its warning',
    steps: [
      {
        write: {
          ...slotted('a'),
          'frame.ts': component(
            'Frame',
            `selector: 'app-frame', template: '<ng-content select="b" />'`,
          ),
        },
        reports: 'NG8011',
      },
      { write: slotted('b'), reports: 'NG8011' },
    ],
  },
  {
    name: 'a cycle of NgModules is closed, entered from elsewhere and opened',
    steps: [
      { write: { ...importing('A'), ...importing('B', 'C'), ...importing('C') } },
      { write: importing('C', 'B'), reports: 'NG6002' },
      { write: importing('A', 'C'), reports: 'NG6002' },
      { write: importing('A'), reports: 'NG6002' },
      { write: importing('C') },
    ],
  },
  rewordedIn(
    'an NgModule is edited while it scopes a component remotely',
    'app.ts',
    [`${homeWith('Tip', '')['app.ts']}// …`, 'Old', 'New'],
    {
      write: { ...homeWith('Tip', '<p tip></p>'), 'tip.ts': `import './home';\n${tip()}` },
      emits: { 'app.js': 'setComponentScope' },
    },
  ),
  {
    name: 'the order of root files decides whether a broken standalone component may be bootstrapped',
    steps: [
      {
        files: ['view.ts', 'app.ts'],
        write: {
          'view.ts': `import './app';\n${view('{{ missing }}')}`,
          'app.ts': ngModule('App', 'bootstrap: [View]', 'View from ./view'),
        },
        reports: 'TS2339',
      },
      { files: ['app.ts', 'view.ts'], reports: 'NG6009' },
    ],
  },
];
