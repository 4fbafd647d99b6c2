import type { Story } from './story';
import { component, directive, file, view } from './sources';

const usesTip = view('<p two></p>', 'Tip from ./tip');
const service = (members: string) => file(`@Injectable()\nexport class Service { ${members} }`);

export const evaluation: Story[] = [
  {
    name: 'a selector is a constant behind a barrel',
    steps: [
      {
        write: {
          'names.ts': `export const TAG = '[one]', OTHER = 1;`,
          'index.ts': `export * from './names';`,
          'tip.ts': directive('Tip', 'selector: TAG', '', 'TAG from ./index'),
          'view.ts': usesTip,
        },
      },
      { write: { 'names.ts': `export const TAG = '[one]', OTHER = 2;` }, compiles: ['names.ts'] },
      {
        write: { 'names.ts': `export const TAG = '[two]', OTHER = 2;` },
        compiles: ['names.ts', 'tip.ts', 'view.ts'],
        because: { 'tip.ts': 'in `names.ts`' },
      },
    ],
  },
  {
    name: 'a selector comes from the body of a function, then of a static method',
    steps: [
      {
        write: {
          'names.ts': `export function tag(): string { return '[one]'; }`,
          'tip.ts': directive('Tip', 'selector: tag()', '', 'tag from ./names'),
          'view.ts': usesTip,
        },
      },
      {
        write: { 'names.ts': `export function tag(): string { return '[two]'; }` },
        compiles: ['names.ts', 'tip.ts', 'view.ts'],
      },
      {
        write: {
          'names.ts': `class N { static tag(): string { return '[two]'; } }\nexport function tag(): string { return N.tag(); }`,
        },
        compiles: ['names.ts'],
      },
      {
        write: {
          'names.ts': `class N { static tag(): string { return '[six]'; } }\nexport function tag(): string { return N.tag(); }`,
        },
      },
      {
        write: { 'names.ts': `export function tag(): string { const a = '[two]'; return a; }` },
        reports: 'NG1010',
      },
    ],
  },
  {
    name: 'a template, styles and host bindings are constants of another file',
    steps: [
      {
        write: {
          'parts.ts': `export const HTML = '{{ n }}', CSS = ['p { top: 0 }'], HOST = { title: 'a' };`,
          'card.ts': component(
            'Card',
            'template: HTML, styles: [...CSS], host: HOST',
            'n = 1;',
            'HTML, CSS, HOST from ./parts',
          ),
        },
      },
      {
        write: {
          'parts.ts': `export const HTML = '{{ n }}!', CSS = ['p { top: 0 }'], HOST = { title: 'a' };`,
        },
        compiles: ['card.ts', 'parts.ts'],
      },
      {
        write: {
          'parts.ts': `export const HTML = '{{ n }}!', CSS = ['p { top: 1px }'], HOST = { title: 'a' };`,
        },
        compiles: ['card.ts', 'parts.ts'],
      },
      {
        write: {
          'parts.ts': `export const HTML = '{{ n }}!', CSS = ['p { top: 1px }'], HOST = { title: 'b' };`,
        },
        compiles: ['card.ts', 'parts.ts'],
      },
      {
        write: {
          'parts.ts': `export const HTML = '{{ m }}!', CSS = ['p { top: 1px }'], HOST = { title: 'b' };`,
        },
        reports: 'TS2339',
      },
    ],
  },
  {
    name: 'the path of a template is a constant',
    steps: [
      {
        write: {
          'url.ts': `export const URL = './a.html';`,
          'a.html': 'a',
          'b.html': 'b',
          'card.ts': component('Card', 'templateUrl: URL', '', 'URL from ./url'),
        },
      },
      { write: { 'url.ts': `export const URL = './b.html';` }, compiles: ['card.ts', 'url.ts'] },
      { write: { 'a.html': 'unused' }, compiles: [] },
      { write: { 'b.html': 'used' }, compiles: ['card.ts'] },
    ],
  },
  {
    name: "an input's alias is a global constant",
    steps: [
      {
        write: {
          'globals.d.ts': `declare const ALIAS: 'one';`,
          'tip.ts': directive('Tip', `selector: '[tip]'`, '@Input(ALIAS) n = 0;'),
        },
      },
      { write: { 'globals.d.ts': `declare const ALIAS: 'two';` }, compiles: ['tip.ts'] },
    ],
  },
  {
    name: "an input's transform, in another file, takes another type",
    steps: [
      {
        options: { declaration: true },
        write: {
          'coerce.ts': 'export function coerce(value: string | number): number { return +value; }',
          'tip.ts': directive(
            'Tip',
            `selector: '[tip]'`,
            '@Input({ transform: coerce }) n = 0;',
            'coerce from ./coerce',
          ),
          'view.ts': view('<p tip n="1"></p>', 'Tip from ./tip'),
        },
      },
      {
        write: {
          'coerce.ts': 'export function coerce(value: string | boolean): number { return +value; }',
        },
        compiles: ['coerce.ts', 'tip.ts'],
      },
      {
        write: { 'coerce.ts': 'export function coerce(value: boolean): number { return +value; }' },
        reports: 'TS2322',
      },
    ],
  },
  {
    name: 'an injected class becomes an interface',
    steps: [
      {
        write: {
          'clock.ts': 'export class Clock {}',
          'service.ts': file(
            '@Injectable()\nexport class Service { constructor(clock: Clock) {} }',
            'Clock from ./clock',
          ),
        },
      },
      { write: { 'clock.ts': 'export interface Clock {}' }, compiles: ['clock.ts', 'service.ts'] },
    ],
  },
  {
    name: 'an injected class becomes an interface for a component that is left to the JIT compiler',
    steps: [
      {
        write: {
          'clock.ts': 'export class Clock {}',
          'card.ts': component(
            'Card',
            `jit: true, template: ''`,
            'constructor(clock: Clock) {}',
            'Clock from ./clock',
          ),
        },
      },
      { write: { 'clock.ts': 'export interface Clock {}' }, compiles: ['card.ts', 'clock.ts'] },
    ],
  },
  {
    name: 'a provider loses its decorator, and the error lies in a third file',
    steps: [
      {
        write: {
          'service.ts': service('constructor(date: Date) {}'),
          'providers.ts': file('export const PROVIDERS = [Service];', 'Service from ./service'),
          'card.ts': component(
            'Card',
            `template: '', providers: PROVIDERS`,
            '',
            'PROVIDERS from ./providers',
          ),
        },
      },
      {
        write: {
          'service.ts': 'export class Service { go(): void {} constructor(date: Date) {} }',
        },
        reports: 'NG2005',
      },
      {
        write: {
          'service.ts': 'export class Service { go(): void {\n\n} constructor(date: Date) {} }',
        },
        reports: 'NG2005',
      },
      { write: { 'card.ts': component('Card', `template: ''`) } },
    ],
  },
];
