import { component, declared, directive, file, ngModule, view } from './sources';
import type { Story } from './story';

const base = (decorator: string) => ({
  'base.ts': file(
    `@Injectable() export abstract class Base { constructor(${decorator} url: string) {} }`,
  ),
});
const focus = (input: string) => ({ 'focus.ts': directive('Focus', '', `${input} order = 0;`) });
const naming = (prefix: string, suffix: string) => ({
  'naming.ts': `export class Naming { static prefix: string = '${prefix}'; }
export function tag(suffix: string = '${suffix}'): string { return Naming.prefix + suffix; }`,
});
const entry = (exported: string) => ({
  'node_modules/kit/index.d.ts': `export { ${exported} } from './parts';`,
});
const helper = (line: string) => ({ 'helper.ts': `${line}\nexport const help = 1;` });
const tip = (members: string) => ({ 'tip.ts': directive('Tip', `selector: '[tip]'`, members) });

/** What Angular takes from the decorators, initializers and imports of other files. */
export const angularSignatures: Story[] = [
  {
    name: 'a parameter of an inherited constructor loses its decorator',
    steps: [
      {
        angularOptions: { strictInjectionParameters: true },
        write: {
          ...base(`@Inject('url')`),
          'middle.ts': file('export class Middle extends Base {}', 'Base from ./base'),
          'api.ts': file(
            '@Injectable() export class Api extends Middle {}',
            'Middle from ./middle',
          ),
        },
      },
      { write: base(''), reports: 'NG2016' },
    ],
  },
  {
    name: 'only a decorator makes the input of a host directive required',
    steps: [
      {
        write: {
          ...focus('@Input()'),
          'field.ts': directive('Field', 'hostDirectives: [Focus]', '', 'Focus from ./focus'),
        },
      },
      { write: focus('@Input({ required: true })'), reports: 'NG2019' },
    ],
  },
  {
    name: 'only an initializer renames an input, and only a decorator then drops it',
    steps: [
      {
        write: {
          ...tip('size = input(0);'),
          'view.ts': view('<p tip [size]="1"></p>', 'Tip from ./tip'),
        },
      },
      { write: tip(`size = input(0, { alias: 'width' });`), reports: 'NG8002' },
      { write: tip('@Input() size = 0;') },
      { write: tip('size = 0;'), reports: 'NG8002' },
    ],
  },
  {
    name: 'a selector is evaluated from a static and a default that are typed as mere strings',
    steps: [
      {
        write: {
          ...naming('app-', 'card'),
          'card.ts': component('Card', `selector: tag(), template: ''`, '', 'tag from ./naming'),
          'view.ts': view('<app-card />', 'Card from ./card'),
        },
      },
      { write: naming('app-', 'tile'), reports: 'NG8001' },
      { write: naming('app-', 'card'), compiles: [] },
      { write: naming('my-', 'card'), reports: 'NG8001' },
    ],
  },
  {
    name: 'a package renames and drops the export of a directive that only a template uses',
    steps: [
      {
        write: {
          ...entry('Kit, Tip'),
          'node_modules/kit/parts.d.ts': `import * as i0 from '@angular/core';
export declare class Tip { static ɵdir: i0.ɵɵDirectiveDeclaration<Tip, "[tip]", never, {}, {}, never> }
export declare class Kit { static ɵmod: i0.ɵɵNgModuleDeclaration<Kit, [typeof Tip], never, [typeof Tip]> }`,
          'view.ts': view('<p tip></p>', 'Kit from kit'),
        },
      },
      { write: entry('Kit, Tip as ɵa'), emits: { 'view.js': '.ɵa' } },
      { write: entry('Kit'), reports: 'NG3004' },
    ],
  },
  {
    name: 'a re-export of a mere type closes a cycle, and an import of one does not',
    steps: [
      {
        write: {
          ...helper(`import { type Page } from './page';`),
          'page.ts': declared('Page', '<app-part />'),
          'part.ts': declared('Part', '', 'n = help;', 'help from ./helper'),
          'app.ts': ngModule(
            'App',
            'declarations: [Page, Part]',
            'Page from ./page',
            'Part from ./part',
          ),
        },
        emits: { 'page.js': 'i1.Part' },
      },
      {
        write: helper(`export type { Page } from './page';`),
        emits: { 'app.js': 'setComponentScope' },
      },
      { write: helper(`import {} from './page';`), emits: { 'page.js': 'i1.Part' } },
      { write: helper(`import './page';`), emits: { 'app.js': 'setComponentScope' } },
    ],
  },
  {
    name: 'the order of declarations decides between two pipes of one name',
    steps: ['Short, Long', 'Long, Short'].map((order, index) => ({
      write: {
        'pipes.ts':
          file(`@Pipe({ name: 'cut', standalone: false }) export class Short { transform(n: number) { return n; } }
@Pipe({ name: 'cut', standalone: false }) export class Long { transform(n: string) { return n; } }`),
        'home.ts': declared('Home', `{{ 'a' | cut }}`),
        'app.ts': ngModule(
          'App',
          `declarations: [Home, ${order}]`,
          'Home from ./home',
          'Short, Long from ./pipes',
        ),
      },
      reports: index === 0 ? undefined : 'TS2345',
    })),
  },
];
