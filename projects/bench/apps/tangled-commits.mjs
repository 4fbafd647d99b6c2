// What a team commits to the tangled app. Each takes the sources that the one before it left.
/** @import { Sources } from '../types' */
import { barrel, replaced } from './text.mjs';

/** @type {(sources: Sources, path: string, place: string, text: string) => Sources} */
const inFrontOf = (sources, path, place, text) => replaced(sources, path, place, text + place);

/** @type {(sources: Sources, path: string, text: string) => Sources} */
const appended = (sources, path, text) => ({ ...sources, [path]: sources[path] + text });

/** @type {Record<string, (sources: Sources) => Sources>} */
export const COMMITS = {
  'A template': (sources) =>
    appended(sources, 'desk0/screen2.html', '<footer>{{ page }}</footer>\n'),

  'The body of a service method': (sources) =>
    replaced(sources, 'api/cargo1-api.ts', 'retry(2)', 'retry(3)'),

  'A feature: member, template, style': (sources) => {
    const screen = 'desk0/screen3';
    sources = inFrontOf(sources, `${screen}.ts`, 'protected page', 'protected compact = true;\n  ');
    sources = appended(sources, `${screen}.html`, '<hr [class.compact]="compact" />\n');
    return appended(sources, `${screen}.scss`, '.compact { margin: theme.space(1); }\n');
  },

  'A comment in a style partial': (sources) =>
    inFrontOf(sources, 'theme/_index.scss', '$inks:', '// Dark enough for text on white.\n'),

  'A new model in the barrel': (sources) => ({
    ...appended(sources, 'domain/index.ts', barrel(['berth'])),
    'domain/berth.ts': 'export interface Berth { quay: string; depth: number }\n',
  }),

  'A new method on a service': (sources) =>
    inFrontOf(
      sources,
      'api/cargo2-api.ts',
      'release(',
      `isHeld(reference: string) { return this.client.get<boolean>('holds/' + reference); }\n  `,
    ),

  // One service lists this model, and the components that use that service show it.
  'A new field in a model': (sources) =>
    inFrontOf(sources, 'domain/cargo6.ts', 'tonnes:', 'insured?: boolean;\n  '),
};
