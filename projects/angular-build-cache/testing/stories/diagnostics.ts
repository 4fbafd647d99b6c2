import type { Story } from './story';
import { component, declared, directive, file, ngModule, view } from './sources';

const tip = (members: string) => directive('Tip', `selector: '[tip]'`, members);
const frame = component('Frame', `selector: 'app-frame', templateUrl: './frame.html'`);

export const diagnostics: Story[] = [
  {
    name: 'a warning and an error stay while another file is edited',
    steps: [
      {
        write: {
          'view.ts': component('View', `template: '{{ n }}'`, 'n = input(1);'),
          'other.ts': 'export const n = 1;',
        },
        reports: 'NG8109',
      },
      { write: { 'other.ts': 'export const n = 2;' }, reports: 'NG8109', compiles: ['other.ts'] },
      { write: { 'bad.ts': view('{{ missing }}') }, reports: 'TS2339' },
      { write: { 'other.ts': 'export const n = 3;' }, reports: 'TS2339' },
      { remove: ['bad.ts'], reports: 'NG8109', compiles: ['other.ts'] },
    ],
  },
  {
    name: 'edits made while the program is broken are emitted when it is mended',
    steps: [
      {
        write: {
          'tip.ts': tip(`a = input('');`),
          'view.ts': view('<p tip a></p>', 'Tip from ./tip'),
          'other.ts': 'export const n = 1;',
        },
      },
      { write: { 'other.ts': 'export const n = (;' }, reports: 'TS1109' },
      { write: { 'tip.ts': tip('b = input(0);') }, reports: 'TS1109' },
      { write: { 'other.ts': `export const n: number = '';` }, reports: 'TS2322' },
      { write: { 'other.ts': 'export const n = 1;' }, compiles: ['tip.ts', 'view.ts'] },
    ],
  },
  {
    name: 'an input changes its type and becomes required',
    steps: [
      {
        write: {
          'tip.ts': tip('a = input(0); b = input(0);'),
          'view.ts': view('<p tip [a]="1"></p>', 'Tip from ./tip'),
        },
      },
      { write: { 'tip.ts': tip('a = input(true); b = input(0);') }, reports: 'TS2322' },
      { write: { 'tip.ts': tip('a = input(0); b = input.required();') }, reports: 'NG8008' },
      { write: { 'tip.ts': tip('a = input.required(); b = input(0);') }, compiles: ['tip.ts'] },
    ],
  },
  {
    name: "another component's template gains a slot, which brings a warning",
    steps: [
      {
        write: {
          'frame.ts': frame,
          'frame.html': '<ng-content />',
          'view.ts': view(
            '<app-frame>@if (true) { <b></b> <i></i> }</app-frame>',
            'Frame from ./frame',
          ),
        },
      },
      {
        write: { 'frame.html': '<ng-content select="b" /><ng-content />' },
        reports: 'NG8011',
        compiles: ['frame.ts'],
      },
    ],
  },
  {
    name: 'a body edit moves lines that an error in another file quotes',
    steps: [
      {
        write: {
          'a.ts': 'export function f(): void {}\nexport function g(n: number): void {}',
          'use.ts': file('g();', 'g from ./a'),
        },
        reports: 'TS2554',
      },
      {
        write: {
          'a.ts': 'export function f(): void {\n\n}\nexport function g(n: number): void {}',
        },
        reports: 'TS2554',
      },
    ],
  },
  {
    name: "an NgModule's error lies in the file of a directive",
    steps: [
      {
        write: {
          'tip.ts': directive('Tip', 'standalone: false'),
          'home.ts': declared('Home', ''),
          'app.ts': ngModule(
            'App',
            'declarations: [Home, Tip]',
            'Tip from ./tip',
            'Home from ./home',
          ),
        },
        reports: 'NG2004',
      },
      { write: { 'home.ts': declared('Home', 'edited') }, reports: 'NG2004' },
      { write: { 'app.ts': ngModule('App', 'declarations: [Home]', 'Home from ./home') } },
    ],
  },
  {
    name: 'errors of several kinds in several files keep their order',
    steps: [
      {
        write: {
          'a.ts': component('A', `template: '{{ n ?? 1 }}'`, 'n = 1;'),
          'b.ts': view('{{ missing }}'),
          'c.ts': component('C', `templateUrl: './none.html'`),
        },
        reports: 'NG2008',
      },
      { write: { 'b.ts': view('<p>{{ 1 + }}</b>') }, reports: 'NG5002' },
    ],
  },
  {
    name: 'a message names an absolute path',
    steps: [
      {
        write: { 'script.ts': 'const n = 1;', 'use.ts': file('', 'n from ./script') },
        reports: 'TS2306',
      },
      { reports: 'TS2306' },
    ],
  },
  {
    name: 'declaration files are checked without skipLibCheck',
    steps: [
      {
        options: { skipLibCheck: false, lib: ['ES5'], importHelpers: false },
        write: { 'env.d.ts': 'declare const A: number;', 'a.ts': 'export {};' },
      },
      { write: { 'env.d.ts': 'declare const A: Missing;' }, reports: 'TS2304' },
      { write: { 'env.d.ts': 'declare const NaN: number;' }, reports: 'TS2451' },
    ],
  },
  {
    name: "a package's typings have an error of syntax among their members",
    steps: [
      {
        write: {
          'a.ts': `import { size } from 'kit'; export const a: string = size;`,
          'node_modules/kit/index.d.ts': 'export interface Box {\n  export const size: number;\n}',
        },
        reports: 'TS1',
      },
      {
        write: { 'a.ts': `import { size } from 'kit'; export const b: 1 = size;` },
        reports: 'TS1',
      },
    ],
  },
  {
    name: 'an error names a module in a partial build, and then suggests a new export of it',
    steps: [
      {
        write: {
          'lib/index.ts': 'export const n = 1;',
          'first.ts': `import './lib';`,
          'use.ts': 'export {};',
        },
      },
      {
        write: { 'use.ts': file('', 'totl from ./lib/index') },
        reports: 'has no exported member',
        checks: ['use.ts'],
      },
      {
        write: { 'lib/index.ts': 'export const n = 1, total = 2;' },
        reports: `Did you mean 'total'`,
      },
    ],
  },
  {
    name: "a global declaration causes an error in TypeScript's library alone",
    steps: [
      {
        options: { skipLibCheck: false, lib: ['ES5'], importHelpers: false },
        write: { 'env.d.ts': 'interface Array<T> { size?: string }', 'a.ts': 'export {};' },
      },
      { write: { 'env.d.ts': 'interface Array<T> { index?: string }' }, reports: 'TS2430' },
    ],
  },
];
