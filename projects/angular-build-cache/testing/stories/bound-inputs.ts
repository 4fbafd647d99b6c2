import { declared, directive, file, manifest, ngModule, view } from './sources';
import type { Story } from './story';

const tip = (members: string, head = 'Tip', ...imports: string[]) => ({
  'tip.ts': file(
    `@Directive({ selector: '[tip]' })\nexport class ${head} { on = true; ${members} }`,
    ...imports,
  ),
});
const shows = (template: string) => ({ 'view.ts': view(template, 'Tip from ./tip') });

const notices = (
  name: string,
  template: string,
  [before, after]: string[],
  reports: string,
  head?: string,
): Story => ({
  name,
  steps: [
    { write: { ...tip(before, head), ...shows(template) } },
    { write: tip(after, head), reports },
  ],
});

const anchor = (members: string) => ({ 'anchor.ts': directive('Anchor', '', members) });
const SHARED = { paths: { '@shared': ['./shared.ts'], rxjs: ['./node_modules/rxjs/index.d.ts'] } };
const EMS = {
  'ems.ts': `export type Gap = 'wide' | 'tight';\nexport function toEms(gap: Gap): number { return gap.length; }`,
};
const first = (members: string) => ({
  'first.ts': directive('First', `selector: '[first]', standalone: false`, `on = true; ${members}`),
});
const listens = (name: string, event: string): Story => ({
  name,
  steps: [
    {
      write: {
        ...first(''),
        'last.ts': directive(
          'Last',
          `selector: '[last]', standalone: false, host: { '(${event})': 'take($event)' }`,
          'take(it: Event): void {}',
        ),
        'module.ts': ngModule(
          'App',
          'declarations: [First, Last]',
          'First from ./first',
          'Last from ./last',
        ),
      },
    },
    { write: first('moved = output<number>();'), reports: 'TS2345' },
  ],
});
const compiled = (required: boolean) => ({
  'tip.ts': `import type * as i0 from '@angular/core';
export class Tip { text = ''; static ɵdir: i0.ɵɵDirectiveDeclaration<Tip, '[tip]', never, { text: { alias: 'text'; required: ${required} } }, {}, never, never, true, never>; }`,
});
const sized = (from: string) =>
  tip('@Input({ transform: toEms }) gap = 0;', 'Tip', `toEms from ${from}`);

/** A template depends on the inputs and outputs that it binds or must bind. */
export const boundInputs: Story[] = [
  {
    name: 'a directive gains inputs and outputs that its user does not name',
    steps: [
      { write: { ...tip(`text = input('');`), ...shows('<i tip text="a"></i>') } },
      {
        write: tip(`text = input(''); @Input() delay = 0; shown = output(); hide(): void {}`),
        checks: ['tip.ts'],
      },
      { write: tip('text = input(0);'), reports: 'TS2322' },
    ],
  },
  notices(
    'a new input captures a plain attribute by its alias',
    '@if (1; as it) {} @else { @for (it of [1]; track it) {} @empty { @defer { <i tip title="a"></i> } } }',
    ['', `@Input('title') rank = 0;`],
    'TS2322',
  ),
  notices(
    'a new input captures a key of a structural directive',
    '<i *tip="let it; after: 1"></i>',
    ['', `@Input() tipAfter = '';`],
    'TS2322',
  ),
  notices(
    'a new output captures an event of the DOM',
    '<i tip (blur)="$event.type"></i>',
    ['', 'blur = output<number>();'],
    'TS2339',
  ),
  notices(
    'an input that is not bound becomes required',
    '<i tip></i>',
    ['@Input() text = 0;', '@Input({ required: true }) text = 0;'],
    'NG8008',
  ),
  notices(
    'a new input of a generic directive spoils what is inferred for it',
    '<i tip [one]="1" (picked)="$event.length"></i>',
    [
      '@Input() one!: T; @Input() other!: T; picked = output<T>();',
      '@Input() one!: T; other!: T; picked = output<T>();',
    ],
    'TS2339',
    'Tip<T>',
  ),
  listens(
    "an NgModule's first directive gains an output that the host of another listens to",
    'moved',
  ),
  listens('an output takes the name of an event that another host hears on the body', 'body:moved'),
  {
    name: 'a source has the definition of a directive written out, and its input becomes required',
    steps: [
      {
        write: {
          ...compiled(false),
          'home.ts': declared('Home', '<i tip></i>'),
          'app.ts': ngModule(
            'App',
            'imports: [Tip], declarations: [Home]',
            'Tip from ./tip',
            'Home from ./home',
          ),
        },
      },
      { write: compiled(true), reports: 'NG8008' },
    ],
  },
  {
    name: 'a barrel renames the type of a transform, which the declaration file of a directive imports',
    steps: [
      {
        options: { ...SHARED, declaration: true },
        write: { ...EMS, 'shared.ts': `export * from './ems';`, ...sized('@shared') },
      },
      {
        write: { 'shared.ts': `export { toEms, type Gap as Space } from './ems';` },
        emits: { 'tip.d.ts': 'Space' },
      },
    ],
  },
  {
    name: 'a subclass gives an inherited input another name',
    steps: [
      {
        write: {
          ...anchor(`@Input('side') place = '';`),
          ...tip(`override place = '';`, 'Tip extends Anchor', 'Anchor from ./anchor'),
          ...shows(`<i tip [side]="''"></i>`),
        },
      },
      {
        write: tip(
          `@Input('edge') override place = '';`,
          'Tip extends Anchor',
          'Anchor from ./anchor',
        ),
        reports: 'NG8002',
      },
    ],
  },
  {
    name: 'a directive in typings is hosted on a source, whose input becomes required',
    steps: [
      {
        write: {
          ...anchor('@Input() side = 0;'),
          'node_modules/tips/package.json': manifest('tips', { types: 'index.d.ts' }),
          'node_modules/tips/index.d.ts': `import * as i0 from '@angular/core';\nimport { Anchor } from '../../anchor';
export declare class Tip { static ɵdir: i0.ɵɵDirectiveDeclaration<Tip, '[tip]', never, {}, {}, never, never, true, [{ directive: typeof Anchor; inputs: { side: 'side' }; outputs: {} }]>; }`,
          'view.ts': view('<i tip></i>', 'Tip from tips'),
        },
      },
      { write: anchor('@Input({ required: true }) side = 0;'), reports: 'NG8008' },
    ],
  },
  {
    name: 'the barrel of a transform stops passing on the type that the check of a template imports from it',
    steps: [
      {
        options: SHARED,
        write: {
          ...EMS,
          'shared.ts': `export { toEms } from './ems';`,
          ...sized('./ems'),
          ...shows('<i tip gap="wide"></i>'),
        },
      },
      // Angular throws this error.
      { write: sized('@shared'), reports: 'NG3004', uncached: true },
      { write: { 'shared.ts': `export * from './ems';` } },
      {
        write: { 'shared.ts': `export { toEms } from './ems';` },
        reports: 'NG3004',
        uncached: true,
      },
    ],
  },
];
