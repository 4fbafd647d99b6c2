import { component, DECLARATIONS, directive, file, manifest, ngModule, view } from './sources';
import type { Step, Story } from './story';

/** `use.ts` stays as it is while `source.ts`, from which it takes `it`, has one word replaced. */
const reworded = (
  name: string,
  [source, before, after]: [source: string, before: string, after: string],
  use: string,
  { options, ...outcome }: Step,
): Story => ({
  name,
  steps: [
    {
      write: { 'source.ts': source.replace('…', before), 'use.ts': file(use, 'it from ./source') },
      options,
    },
    { write: { 'source.ts': source.replace('…', after) }, ...outcome },
  ],
});
const redeclared = (name: string, source: [string, string, string], use = 'it'): Story =>
  reworded(name, source, `export const copy = ${use};`, { options: DECLARATIONS });

const directiveAdded = (name: string, text: string, reports: string): Story => ({
  name,
  steps: [
    { write: { 'main.ts': 'export {};' } },
    { write: { 'main.ts': `/// <reference ${text} />\nexport {};` }, reports, uncached: true },
  ],
});

const ID = 'export type Id = string;\n';
const NO_UNUSED = { noUnusedLocals: true };
const CORE = `import * as i0 from '@angular/core';\n`;
const entry = (more: string) => ({ 'dist/ui/index.d.ts': `export { Ui } from './ui';\n${more}` });
const entryWithFields = (name: string, exported = '*') => ({
  [`node_modules/ui/${name.toLowerCase()}.d.ts`]: `${CORE}import { Fields } from './field';\nexport ${exported} from './field';
export declare class ${name} { static ɵmod: i0.ɵɵNgModuleDeclaration<${name}, never, never, [typeof Fields]>; }`,
});
const visitor = (body: string) => ({
  'visitor.ts': file(`export const read = (shop: Shop) => ${body};`, 'Shop, KEY from ./shop'),
});

/** Rare syntax and layouts, at the edges of what signatures and records tell apart. */
export const corners: Story[] = [
  {
    name: 'another component is the first to reach a module that two entry points of a library share',
    steps: [
      {
        write: {
          'node_modules/ui/field.d.ts': `${CORE}export declare class Field { static ɵdir: i0.ɵɵDirectiveDeclaration<Field, '[field]', never, {}, {}, never, never, false, never>; }
export declare class Fields { static ɵmod: i0.ɵɵNgModuleDeclaration<Fields, [typeof Field], never, [typeof Field]>; }`,
          ...entryWithFields('Inputs'),
          ...entryWithFields('Selects'),
          'a.ts': view('', 'Inputs from ui/inputs'),
          'b.ts': view('<p field></p>', 'Selects from ui/selects'),
        },
        emits: { 'b.js': 'ui/inputs' },
      },
      {
        write: { 'b.ts': view('<i field></i>', 'Selects from ui/selects') },
        emits: { 'b.js': 'ui/inputs' },
        checks: ['b.ts'],
      },
      { write: entryWithFields('Inputs', '{ Field as ɵa, Fields }'), emits: { 'b.js': 'ɵa' } },
      { write: { 'a.ts': view('') }, compiles: ['a.ts', 'b.ts'] },
    ],
  },
  directiveAdded('a new directive names absent types', 'types="absent"', 'TS2688'),
  directiveAdded('a new directive names an absent file', 'path="./absent.d.ts"', 'TS6053'),
  directiveAdded('a new directive names its own file', 'path="./main.ts"', 'TS1006'),
  {
    name: 'the typings of a library outside the packages rename and drop the export of a directive',
    steps: [
      {
        write: {
          ...entry(`export { Tip as ɵa } from './tip';`),
          'dist/ui/tip.d.ts': `${CORE}export declare class Tip { static ɵdir: i0.ɵɵDirectiveDeclaration<Tip, '[tip]', never, {}, {}, never, never, false, never>; }`,
          'dist/ui/ui.d.ts': `${CORE}import * as i1 from './tip';\nexport declare class Ui { static ɵmod: i0.ɵɵNgModuleDeclaration<Ui, [typeof i1.Tip], never, [typeof i1.Tip]>; }`,
          'node_modules/ui/package.json': manifest('ui', { types: '../../dist/ui/index.d.ts' }),
          'view.ts': view('<p tip></p>', 'Ui from ui'),
        },
      },
      { write: entry(`export { Tip as ɵb } from './tip';`), emits: { 'view.js': 'i1.ɵb' } },
      { write: entry(''), reports: 'NG3004' },
    ],
  },
  {
    name: 'a barrel drops a type that a declaration file names through a namespace import',
    steps: [
      {
        write: {
          'row.ts': 'export interface Row {}\nexport function make(): Row { return {}; }',
          'all.ts': `export { make, type Row } from './row';`,
          'use.ts': `import * as all from './all';\nexport const row = all.make();`,
        },
        options: DECLARATIONS,
        emits: { 'use.d.ts': 'all.Row' },
      },
      { write: { 'all.ts': `export { make } from './row';` } },
    ],
  },
  redeclared('a declaration file repeats the assertion of a property', [
    `${ID}export const it = { id: '' as … };`,
    'Id',
    'string',
  ]),
  redeclared(
    'a declaration file repeats the assertion that a method returns',
    [`${ID}export class it { id() { return '' as …; } }`, 'Id', 'string'],
    'new it().id',
  ),
  redeclared(
    'a declaration file repeats the assertion of a default value',
    [`${ID}export class it { set(id = '' as …): void {} }`, 'Id', 'string'],
    'new it().set',
  ),
  redeclared(
    'a declaration file repeats the last comma of a pattern',
    ['export class it { set({ id… }: { id: 1 }): void {} }', '', ','],
    'new it().set',
  ),
  redeclared('a declaration file repeats a constraint', [
    `${ID}export const it = <T extends …>() => 1;`,
    'Id',
    'string',
  ]),
  redeclared('a declaration file repeats the name of an index', [
    'export const it = {} as { […: string]: 1 };',
    'key',
    'id',
  ]),
  {
    name: 'a declaration file repeats an annotation of typings that it meets in an inferred type',
    steps: [
      {
        write: {
          'row.d.ts': `${ID}export declare const row: { id: Id };`,
          'spread.ts': file('export const spread = { ...row };', 'row from ./row'),
          'use.ts': file('export const copy = spread;', 'spread from ./spread'),
        },
        options: DECLARATIONS,
      },
      { write: { 'row.d.ts': `${ID}export declare const row: { id: string };` } },
    ],
  },
  reworded(
    'an inferred optional property no longer takes undefined',
    ['export const it = {} as { id?: … };', 'string | undefined', 'string'],
    'it.id = undefined;',
    { options: { exactOptionalPropertyTypes: true }, reports: 'TS2412' },
  ),
  reworded(
    'an inferred key turns from a string into a number',
    ['export const it = { ...({} as Record<…, 1>) };', `'1'`, '1'],
    `export const key: keyof typeof it = '1';`,
    { reports: 'TS2322' },
  ),
  reworded(
    'an inferred key turns from a string into a member of an enum',
    [`enum Key { Id = 'id' }\nconst KEY = …;\nexport const it = { [KEY]: 1 };`, `'id'`, 'Key.Id'],
    `export const key: keyof typeof it = 'id';`,
    { reports: 'TS2322' },
  ),
  reworded(
    'an initializer narrows a base class',
    [
      'class A { a = 1; }\nclass B { b = 1; }\nconst Base: typeof A | typeof B = …;\nexport class it extends Base {}',
      'A',
      'B',
    ],
    'new it().a;',
    { reports: 'TS2339' },
  ),
  reworded(
    'an initializer narrows a computed name',
    [`const KEY: 'a' | 'b' = '…';\nexport interface it { [KEY]: 1 }`, 'a', 'b'],
    `export type One = it['a'];`,
    { reports: 'TS2339' },
  ),
  reworded(
    'an assignment declares a property of a function that has no body',
    ['export declare function it(): void;\nit.width = …;', '1', `''`],
    'export const width: number = it.width;',
    { reports: 'TS2322' },
  ),
  {
    name: 'a private member is no longer read by a constant of its own file',
    steps: [
      {
        write: {
          'shop.ts': `import './visitor';\nexport class Shop { private till = 1; }\nexport const KEY = 'till';`,
          ...visitor('shop[KEY]'),
        },
        options: NO_UNUSED,
      },
      { write: visitor('[shop, KEY]'), reports: 'TS6133' },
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
  {
    name: 'a template has the file ending of a style sheet',
    steps: [
      {
        write: { 'card.ts': component('Card', `templateUrl: './card.css'`), 'card.css': '<p></p>' },
        uncached: true,
      },
    ],
  },
  reworded(
    'a body changes beside a generic method whose result is inferred',
    [
      'export class it<T> { state!: T; pick<K extends keyof T>(key: K) { return this.state[key]; } log(): void { alert(…); } }',
      '1',
      '2',
    ],
    'new it();',
    { checks: ['source.ts'] },
  ),
  reworded(
    'a body changes beside a callback with a typed parameter, with declaration files',
    ['export class it { onChange = (value: string) => {}; log(): void { alert(…); } }', '1', '2'],
    'new it();',
    { options: DECLARATIONS, checks: ['source.ts'] },
  ),
  reworded(
    'a comment changes beside a method that returns a local interface',
    ['// …\nexport class it { load() { interface Row {} return [] as Row[]; } }', 'Old', 'New'],
    'new it();',
    { checks: ['source.ts'] },
  ),
  {
    name: 'the body of a static method changes in a service that a constructor injects',
    steps: [
      {
        write: {
          'api.ts': file('@Injectable()\nexport class Api { static port(): number { return 1; } }'),
          'tip.ts': directive('Tip', '', 'constructor(api: Api) {}', 'Api from ./api'),
        },
      },
      {
        write: {
          'api.ts': file('@Injectable()\nexport class Api { static port(): number { return 2; } }'),
        },
        checks: ['api.ts'],
      },
    ],
  },
  {
    name: 'a comment changes while a class reads a private member of another instance',
    steps: [
      {
        write: {
          'row.ts': 'export class Row { private id = 1; idOf(other: Row) { return other.id; } }',
          'keys.ts': `export const KEY = 'id';`,
          'main.ts': 'export {};',
        },
        options: NO_UNUSED,
      },
      { write: { 'main.ts': 'export {}; // Empty.' }, checks: ['main.ts'] },
    ],
  },
];
