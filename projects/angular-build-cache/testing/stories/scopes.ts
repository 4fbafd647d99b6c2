import { rewordedIn } from './reworded';
import { component, declared, directive, file, ngModule, pipe, view } from './sources';
import type { Story } from './story';

const tip = (metadata = '', members = '', ...imports: string[]) =>
  directive('Tip', `selector: '[tip]', standalone: false, ${metadata}`, members, ...imports);
const cut = (name: string) => pipe('Cut', `name: '${name}', standalone: false`);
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
const provider = (members = '') => ({
  'card.ts': component('Card', `template: '', providers: [Api]`, members, 'Api from ./api'),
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
  rewordedIn('a declared pipe is renamed', 'cut.ts', [cut('…'), 'cut', 'trim'], {
    write: homeWith('Cut', '{{ 1 | cut }}'),
    reports: 'NG8004',
  }),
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
      { write: { ...homeWith('Cut', ''), 'cut.ts': cut('cut') } },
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
      write: provider(),
      reports: 'NG2005',
    },
  ),
  rewordedIn(
    'a component is edited whose provider has parameters',
    'card.ts',
    [provider('…')['card.ts'], '', 'n = 1;'],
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
];
