import type { Story } from './story';
import { component, directive, file, pipe, view } from './sources';

const tip = (members = '', metadata = `selector: '[tip]'`) => directive('Tip', metadata, members);
const usesTip = view('<p tip></p>', 'Tip from ./tip');
const both = ['tip.ts', 'view.ts'];
const card = component(
  'Card',
  `selector: 'app-card', templateUrl: './card.html', styleUrl: './card.css'`,
  'n = 1;',
);

export const templates: Story[] = [
  {
    name: 'nothing changes, then a body, then back',
    steps: [
      {
        write: { 'tip.ts': tip('go(): void { alert(1); }'), 'view.ts': usesTip },
        compiles: both,
        because: { 'tip.ts': 'new' },
      },
      { compiles: [] },
      {
        write: { 'tip.ts': tip('go(): void { alert(2); }') },
        compiles: ['tip.ts'],
        because: { 'tip.ts': '`tip.ts` was edited' },
      },
      { write: { 'tip.ts': tip('go(): void { alert(1); }') }, compiles: [] },
      { write: { 'tip.ts': tip('added = 1;') }, compiles: ['tip.ts'] },
    ],
  },
  {
    name: 'a template and a style sheet change',
    steps: [
      {
        write: {
          'card.ts': card,
          'card.html': '{{ n }}',
          'card.css': '',
          'view.ts': view('<app-card />', 'Card from ./card'),
        },
      },
      {
        write: { 'card.html': '<b>{{ n }}</b>' },
        compiles: ['card.ts'],
        because: { 'card.ts': '`card.html` was edited' },
      },
      {
        write: { 'card.css': 'b { color: red }' },
        compiles: ['card.ts'],
        because: { 'card.ts': 'card.css' },
      },
      { remove: ['card.html'], reports: 'NG2008' },
      { write: { 'card.html': '<b>{{ n }}</b>' }, compiles: [] },
    ],
  },
  {
    name: 'a selector starts and stops matching',
    steps: [
      { write: { 'tip.ts': tip('', `selector: '[other]'`), 'view.ts': usesTip } },
      {
        write: { 'tip.ts': tip() },
        compiles: both,
        because: { 'view.ts': '`Tip` in `tip.ts` now matches' },
      },
      {
        write: { 'tip.ts': tip('', `selector: 'p[tip]'`) },
        compiles: both,
        because: { 'view.ts': 'now matches by `p[tip]`' },
      },
    ],
  },
  {
    name: 'a pipe name stops matching, and another pipe takes it',
    steps: [
      {
        write: {
          'a.ts': pipe('A', `name: 'one'`),
          'b.ts': pipe('B', `name: 'two'`),
          'view.ts': view('{{ 1 | one }}', 'A from ./a', 'B from ./b'),
        },
      },
      { write: { 'a.ts': pipe('A', `name: 'three'`) }, reports: 'NG8004' },
      {
        write: { 'b.ts': pipe('B', `name: 'one'`) },
        compiles: ['a.ts', 'b.ts', 'view.ts'],
        because: { 'view.ts': '`B` in `b.ts` took the place of `A`' },
      },
    ],
  },
  {
    name: 'an input is added, renamed and removed, in partial mode',
    steps: [
      {
        angularOptions: { compilationMode: 'partial' },
        write: { 'tip.ts': tip('@Input() kept = 0;'), 'view.ts': usesTip },
      },
      {
        write: { 'tip.ts': tip('@Input() kept = 0; label = input(0);') },
        compiles: both,
        because: { 'view.ts': 'input `label` was added to `Tip` in `tip.ts`' },
      },
      {
        write: { 'tip.ts': tip('@Input() kept = 0; text = input(0);') },
        compiles: both,
        because: { 'view.ts': 'input `label` of `Tip` in `tip.ts` was renamed to `text`' },
      },
      {
        write: { 'tip.ts': tip('text = input(0);') },
        compiles: both,
        because: { 'view.ts': 'input `kept` of `Tip` in `tip.ts` was removed' },
      },
      { write: { 'tip.ts': tip(`field = input(0, { alias: 'text' });`) }, compiles: ['tip.ts'] },
    ],
  },
  {
    name: 'an output and exportAs change, in partial mode',
    steps: [
      {
        angularOptions: { compilationMode: 'partial' },
        write: { 'tip.ts': tip(), 'view.ts': usesTip },
      },
      {
        write: { 'tip.ts': tip('shown = output();') },
        compiles: both,
        because: { 'view.ts': 'output `shown`' },
      },
      {
        write: { 'tip.ts': tip('hidden = output();') },
        compiles: both,
        because: { 'view.ts': 'renamed to `hidden`' },
      },
      {
        write: { 'tip.ts': tip('hidden = output();', `selector: '[tip]', exportAs: 'tip'`) },
        compiles: both,
        because: { 'view.ts': 'exportAs' },
      },
      // Partial output says which of the two a dependency is.
      {
        write: {
          'tip.ts': component(
            'Tip',
            `selector: '[tip]', exportAs: 'tip', template: ''`,
            'hidden = output();',
          ),
        },
        compiles: both,
      },
    ],
  },
  {
    name: 'a directive becomes a component with the same API, and the reverse',
    steps: [
      { write: { 'tip.ts': tip('n = input(0);'), 'view.ts': usesTip } },
      {
        write: { 'tip.ts': component('Tip', `selector: '[tip]', template: ''`, 'n = input(0);') },
        compiles: ['tip.ts'],
      },
      { write: { 'tip.ts': tip('n = input(1);') }, compiles: ['tip.ts'] },
    ],
  },
  {
    name: 'a directive becomes a component in partial mode, whose output names the kind',
    steps: [
      {
        angularOptions: { compilationMode: 'partial' },
        write: { 'tip.ts': tip('n = input(0);'), 'view.ts': usesTip },
      },
      {
        write: { 'tip.ts': component('Tip', `selector: '[tip]', template: ''`, 'n = input(0);') },
        compiles: ['tip.ts', 'view.ts'],
      },
    ],
  },
  {
    name: 'a directive that the template does not use changes, or enters its scope',
    steps: [
      {
        write: {
          'tip.ts': tip(),
          'idle.ts': directive('Idle', `selector: '[idle]'`),
          'all.ts': file('export const ALL = [Tip];', 'Tip from ./tip'),
          'view.ts': view('<p tip></p>', 'ALL from ./all'),
        },
      },
      {
        write: {
          'all.ts': file('export const ALL = [Idle, Tip];', 'Tip from ./tip', 'Idle from ./idle'),
        },
        compiles: ['all.ts'],
      },
      {
        write: { 'idle.ts': directive('Idle', `selector: '[rest]'`, 'n = input(0);') },
        compiles: ['idle.ts'],
      },
    ],
  },
  {
    name: 'a directive and a pipe trade names',
    steps: [
      {
        write: {
          'parts.ts': file(
            `@Directive({ selector: '[tip]' }) export class A {}\n@Pipe({ name: 'p' }) export class B { transform(n: number) { return n; } }`,
          ),
          'view.ts': view('<p tip>{{ 1 | p }}</p>', 'A, B from ./parts'),
        },
      },
      {
        write: {
          'parts.ts': file(
            `@Directive({ selector: '[tip]' }) export class B {}\n@Pipe({ name: 'p' }) export class A { transform(n: number) { return n; } }`,
          ),
        },
        compiles: ['parts.ts', 'view.ts'],
      },
    ],
  },
  {
    name: 'a deferred dependency changes, and stops being deferrable',
    steps: [
      {
        write: {
          'tip.ts': tip(),
          'other.ts': directive('Other', `selector: '[other]'`),
          'view.ts': view(
            '<i mark></i> @defer { <p tip other></p> }',
            'Tip from ./tip',
            'Other from ./other',
          ),
        },
      },
      { write: { 'tip.ts': tip('go(): void {}') }, compiles: ['tip.ts'] },
      { write: { 'tip.ts': tip('', `selector: '[tip], [mark]'`) }, compiles: both },
      {
        write: { 'other.ts': directive('Other', `selector: '[gone]'`) },
        compiles: ['other.ts', 'view.ts'],
        because: { 'view.ts': 'no longer matches' },
      },
    ],
  },
  {
    name: 'a host directive changes what it exposes',
    steps: [
      {
        write: {
          'glow.ts': directive('Glow', '', 'level = input(0);'),
          'tip.ts': directive(
            'Tip',
            `selector: '[tip]', hostDirectives: [{ directive: Glow, inputs: ['level'] }]`,
            '',
            'Glow from ./glow',
          ),
          'view.ts': view('<p tip [level]="1"></p>', 'Tip from ./tip'),
        },
      },
      { write: { 'glow.ts': directive('Glow', '', `level = input('');`) }, reports: 'TS2322' },
      { write: { 'glow.ts': directive('Glow', '', 'power = input(0);') }, reports: 'NG2017' },
      { write: { 'glow.ts': directive('Glow', '', 'level = input(5);') }, compiles: ['glow.ts'] },
    ],
  },
  {
    name: 'an inherited input changes',
    steps: [
      {
        write: {
          'base.ts': directive('Base', '', '@Input() n = 0;'),
          'tip.ts': directive('Tip extends Base', `selector: '[tip]'`, '', 'Base from ./base'),
          'view.ts': view('<p tip [n]="1"></p>', 'Tip from ./tip'),
        },
      },
      { write: { 'base.ts': directive('Base', '', '@Input() m = 0;') }, reports: 'NG8002' },
      { write: { 'base.ts': directive('Base', '', '@Input() n = 2;') }, compiles: ['base.ts'] },
    ],
  },
  {
    name: 'a generic directive needs an inline type constructor',
    steps: [
      {
        write: {
          'tip.ts': file(
            `interface Row { id: number }\n@Directive({ selector: '[tip]' })\nexport class Tip<T extends Row> { @Input() row!: T; }`,
          ),
          'view.ts': view('<p tip [row]="{ id: 1 }"></p>', 'Tip from ./tip'),
        },
      },
      {
        write: { 'view.ts': view(`<p tip [row]="{ id: 'a' }"></p>`, 'Tip from ./tip') },
        reports: 'TS2322',
      },
      {
        write: { 'view.ts': view('<p tip [row]="{ id: 2 }"></p>', 'Tip from ./tip') },
        compiles: ['view.ts'],
      },
    ],
  },
];
