import { component, declared, ngModule, view } from './sources';
import type { Story } from './story';

const app = (more = '') => ({
  'app.ts': ngModule(
    'App',
    `declarations: [Menu, Item, Icon]${more}`,
    'Menu from ./menu',
    'Item from ./item',
    'Icon from ./icon',
  ),
});
const card = (template: string) => ({
  'card.ts': component('Card', `selector: 'app-card', template: '${template}'`),
});

export const failedAnalysis: Story[] = [
  {
    name: 'a component that could not import one of two others comes to close a cycle with the second',
    steps: [
      {
        angularOptions: { compilationMode: 'partial' },
        write: {
          ...app(),
          'menu.ts': component(
            'Menu',
            `selector: 'app-menu', standalone: false, templateUrl: './menu.html'`,
          ),
          'menu.html': '',
          'item.ts': declared('Item', ''),
          'icon.ts': declared('Icon', '@if (true) { <app-item /> }'),
        },
      },
      {
        write: {
          'menu.html': '<app-item />',
          'item.ts': declared('Item', '<app-icon /><app-menu />'),
        },
        reports: 'NG3003',
      },
      { write: { 'menu.html': '' }, reports: 'NG3003' },
      { write: { 'icon.ts': declared('Icon', '') } },
    ],
  },
  {
    name: 'a broken NgModule hides the templates that close a cycle',
    steps: [
      {
        write: {
          ...app(', imports: [Icon]'),
          'menu.ts': declared('Menu', '<app-item />'),
          'item.ts': declared('Item', '<app-menu />'),
          'icon.ts': declared('Icon', '{{ missing }}'),
        },
        reports: 'NG2011',
      },
      { write: app(), reports: 'TS2339' },
      { write: { 'icon.ts': declared('Icon', '') }, emits: { 'app.js': 'setComponentScope' } },
    ],
  },
  {
    name: 'a template does not parse while its user is edited',
    steps: [
      { write: { ...card(''), 'view.ts': view('<app-card />', 'Card from ./card') } },
      {
        write: { ...card('<p></i>'), 'view.ts': view('<app-card />{{ one }}', 'Card from ./card') },
        reports: 'NG5002',
      },
      {
        write: { 'view.ts': view('<app-card />{{ two }}', 'Card from ./card') },
        reports: 'NG5002',
      },
      { write: card(''), reports: 'TS2339' },
    ],
  },
  {
    name: 'a selector could not be evaluated until a function lost a statement',
    steps: [
      {
        write: {
          'tag.ts': `export function tag(): string { const it = 'app-card'; return it; }`,
          'card.ts': component('Card', `selector: tag(), template: ''`, '', 'tag from ./tag'),
          'view.ts': view('<app-card />', 'Card from ./card'),
        },
        reports: 'NG1010',
      },
      { write: { 'tag.ts': `export function tag(): string { return 'app-card'; }` } },
    ],
  },
];
