import { rewordedIn } from './reworded';
import type { Story } from './story';
import { component, declared, file, manifest, ngModule, view } from './sources';

const declaration = (name: string, selector: string, input = 'size', type = 'number') => `
export declare class ${name} {
  ${input}: ${type};
  static ɵdir: i0.ɵɵDirectiveDeclaration<${name}, "${selector}", never, { "${input}": { "alias": "${input}"; "required": false } }, {}, never, never, true, never>;
}`;
const typings = (...declarations: string[]) => ({
  'node_modules/kit/index.d.ts': `import * as i0 from '@angular/core';${declarations.join('')}`,
});
const kitModule = (exported: string) => `
export declare class Kit {
  static ɵmod: i0.ɵɵNgModuleDeclaration<Kit, never, [typeof Tip], ${exported}>;
}`;
const tip = declaration('Tip', '[tip]');
const sourcePackage = (value: string) => ({
  'node_modules/raw/index.ts': `export const raw: number = ${value};`,
});
const CORE = `import * as i0 from '@angular/core';\n`;
const entry = (more: string) => ({ 'dist/ui/index.d.ts': `export { Ui } from './ui';\n${more}` });
const entryWithFields = (name: string, exported = '*') => ({
  [`node_modules/ui/${name.toLowerCase()}.d.ts`]: `${CORE}import { Fields } from './field';\nexport ${exported} from './field';
export declare class ${name} { static ɵmod: i0.ɵɵNgModuleDeclaration<${name}, never, never, [typeof Fields]>; }`,
});

export const libraries: Story[] = [
  {
    name: "a library's declaration changes, used or not",
    steps: [
      {
        write: {
          ...typings(tip, declaration('Idle', '[idle]')),
          'view.ts': view('<p tip></p>', 'Tip from kit'),
        },
      },
      { write: typings(tip, declaration('Idle', '[idle]', 'other')), compiles: [] },
      {
        write: typings(declaration('Tip', '[tip]', 'width')),
        compiles: ['view.ts'],
        because: {
          'view.ts': 'input `size` of `Tip` in `node_modules/kit/index.d.ts` was renamed',
        },
      },
      {
        write: typings(declaration('Tip', '[hint]', 'width')),
        compiles: ['view.ts'],
        reports: 'NG8113',
      },
    ],
  },
  {
    name: "a library's NgModule exports a directive, whose input changes type",
    steps: [
      {
        write: {
          ...typings(tip, kitModule('never')),
          'home.ts': declared('Home', '<p tip size="a"></p>'),
          'app.ts': ngModule(
            'App',
            'declarations: [Home], imports: [Kit]',
            'Home from ./home',
            'Kit from kit',
          ),
        },
      },
      { write: typings(tip, kitModule('[typeof Tip]')), reports: 'TS2322' },
      {
        write: typings(declaration('Tip', '[tip]', 'size', 'string'), kitModule('[typeof Tip]')),
        compiles: ['home.ts'],
      },
    ],
  },
  {
    name: 'a package.json points to other typings',
    steps: [
      {
        write: {
          'node_modules/kit/package.json':
            '{ "name": "kit", "version": "1.0.0", "types": "a.d.ts" }',
          'node_modules/kit/a.d.ts': 'export declare const n: number;',
          'node_modules/kit/b.d.ts': 'export declare const n: string;',
          'use.ts': file('export const m: number = n;', 'n from kit'),
        },
      },
      {
        write: {
          'node_modules/kit/package.json':
            '{ "name": "kit", "version": "1.0.0", "types": "b.d.ts" }',
        },
        reports: 'TS2322',
      },
    ],
  },
  {
    name: 'a missing package is installed, first without typings',
    steps: [
      { write: { 'use.ts': file('export const m = n;', 'n from late') }, reports: 'TS2307' },
      { write: { 'node_modules/late/index.js': 'exports.n = 1;' }, reports: 'TS7016' },
      {
        write: { 'node_modules/@types/late/index.d.ts': 'export declare const n: number;' },
        compiles: ['use.ts'],
      },
    ],
  },
  {
    name: 'a package of TypeScript sources is checked and not emitted',
    steps: [
      {
        write: { ...sourcePackage('1'), 'use.ts': file('export const m = raw;', 'raw from raw') },
        compiles: ['use.ts'],
      },
      { write: sourcePackage(`'a'`), reports: 'TS2322' },
      { write: sourcePackage('2'), compiles: [] },
    ],
  },
  {
    name: 'a type package that nothing imports changes',
    steps: [
      {
        options: { types: ['flags'] },
        write: {
          'node_modules/@types/flags/index.d.ts': 'declare const FLAG: number;',
          'use.ts': 'export const n: number = FLAG;',
        },
      },
      {
        write: { 'node_modules/@types/flags/index.d.ts': 'declare const FLAG: string;' },
        reports: 'TS2322',
      },
      { remove: ['node_modules/@types/flags/index.d.ts'], reports: 'TS2688', uncached: true },
    ],
  },
  {
    name: 'a type package appears in a type root',
    steps: [
      {
        options: { types: undefined, typeRoots: ['types'] },
        write: { 'types/a/index.d.ts': '', 'use.ts': 'export const n: number = FLAG;' },
        reports: 'TS2304',
      },
      { write: { 'types/b/index.d.ts': 'declare const FLAG: number;' }, reports: 'anything' },
    ],
  },
  {
    name: 'a package that only the template check imports is installed',
    steps: [
      {
        write: {
          'view.ts': component(
            'View',
            `template: '<p (@fade.done)="n = $event.totalTime"></p>'`,
            'n = 0;',
          ),
        },
        reports: 'anything',
      },
      {
        write: {
          'node_modules/@angular/animations/index.d.ts':
            'export interface AnimationEvent { totalTime: string }',
        },
        reports: 'TS2322',
      },
      {
        write: {
          'node_modules/@angular/animations/index.d.ts':
            'export interface AnimationEvent { totalTime: number }',
        },
      },
    ],
  },
  {
    name: 'a package is installed twice',
    steps: [
      {
        write: {
          ...Object.fromEntries(
            ['node_modules/key', 'node_modules/door/node_modules/key'].flatMap((folder) => [
              [`${folder}/package.json`, '{ "name": "key", "version": "1.0.0" }'],
              [`${folder}/index.d.ts`, 'export declare class Key { private cut; }'],
            ]),
          ),
          'node_modules/door/index.d.ts': file(
            'export declare function open(key: Key): void;',
            'Key from key',
          ),
          'a.ts': file('export const key = new Key();', 'Key from key'),
          'b.ts': file('open(new Key());', 'Key from key', 'open from door'),
        },
      },
      {
        write: { 'b.ts': file('open(new Key()); // again', 'Key from key', 'open from door') },
        compiles: ['b.ts'],
      },
    ],
  },
  rewordedIn(
    'a package that only the template check imports changes',
    'node_modules/@angular/animations/index.d.ts',
    ['export interface AnimationEvent { totalTime: … }', 'number', 'string'],
    {
      write: {
        'view.ts': component(
          'View',
          `template: '<p (@fade.done)="n = $event.totalTime"></p>'`,
          'n = 0;',
        ),
      },
      reports: 'TS2322',
    },
  ),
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
];
