import { component, declared, directive, file, ngModule, view } from './sources';
import type { Story } from './story';

const tip = (selector: string, members = '') => ({
  'tip.ts': directive('Tip', `selector: '${selector}', standalone: false`, members),
});
const APP = {
  'home.ts': declared('Home', '<p tip></p>'),
  'help.ts': declared('Help', '<b *hint></b>'),
  'app.ts': ngModule(
    'App',
    'declarations: [Home, Help, Tip]',
    'Home from ./home',
    'Help from ./help',
    'Tip from ./tip',
  ),
  'routes.ts': file(
    'export const routes = [{ component: Home }, { component: Help }];',
    'Home from ./home',
    'Help from ./help',
  ),
};
const card = (template: string, metadata = '') => ({
  'card.ts': component('Card', `selector: 'app-card', template: '${template}', ${metadata}`),
});
const role = (value: string) => ({ 'role.ts': `export const ROLE = { name: '${value}' };` });

/** A component is checked again only if what its template matches, or could match, has changed. */
export const checkedComponents: Story[] = [
  {
    name: 'a declared directive gains a member, which only the template that matches it sees',
    steps: [
      { write: { ...APP, ...tip('[tip]') } },
      {
        write: tip('[tip]', 'open = false;'),
        checks: ['tip.ts', 'app.ts', 'home.ts'],
        checkedBecause: { 'home.ts': 'Tip' },
      },
      { write: { 'home.ts': declared('Home', '<i tip></i>') }, checks: ['home.ts'] },
    ],
  },
  {
    name: "a selector in an NgModule's scope moves from one template to another, unseen by their importers",
    steps: [
      { write: { ...APP, ...tip('[tip]') } },
      {
        write: tip('ng-template[hint]:not([tip])'),
        checks: ['tip.ts', 'app.ts', 'home.ts', 'help.ts'],
        compiles: ['tip.ts', 'home.ts', 'help.ts'],
      },
    ],
  },
  {
    name: "a component's template, styles and host change, which its user is not checked for",
    steps: [
      { write: { ...card('a'), 'view.ts': view('<app-card />', 'Card from ./card') } },
      { write: card('b', `styles: 'p { top: 0 }', host: { role: 'note' }`), checks: ['card.ts'] },
      { write: card('{{ missing }}'), reports: 'TS2339', checks: ['card.ts'] },
    ],
  },
  {
    name: 'a value changes that one module evaluates and another only reads',
    steps: [
      {
        write: {
          ...role('note'),
          'note.ts': directive(
            'Note',
            `selector: '[note]', host: { role: ROLE.name }`,
            '',
            'ROLE from ./role',
          ),
          'log.ts': file('export function log(): void { alert(ROLE); }', 'ROLE from ./role'),
        },
      },
      {
        write: role('alert'),
        checks: ['role.ts', 'note.ts'],
        checkedBecause: { 'note.ts': 'ROLE' },
        compiles: ['role.ts', 'note.ts'],
      },
    ],
  },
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
];
