import { component } from './sources';
import type { Step, Story } from './story';

const CARD = { 'card.ts': component('Card', `template: '', styleUrl: './card.scss'`) };
const SHEET = `@use 'theme';\np { color: theme.$ink; }`;
const css = (colour: string) => `p {\n  color: ${colour};\n}`;
const comesTo = (colour: string): Step => ({ forNgc: { 'card.scss': css(colour) } });
const inline = (style: string) => ({
  'card.ts': component('Card', `template: '', styles: ${JSON.stringify(style)}`),
});

/** Compiled styles, which are records of their own. */
export const styles: Story[] = [
  {
    name: 'a Sass sheet, its partial and the folders that are searched change',
    steps: [
      {
        write: {
          ...CARD,
          'card.scss': SHEET,
          'day/_theme.scss': '$ink: red;',
          'night/_theme.scss': '$ink: blue;',
        },
        styles: { includePaths: ['day'] },
        ...comesTo('red'),
      },
      { write: { 'day/_theme.scss': '$ink: tan;' }, ...comesTo('tan'), checks: [] },
      { styles: { includePaths: ['night'] }, ...comesTo('blue'), checks: [] },
      { write: { 'card.scss': 'p { color: teal }' }, ...comesTo('teal'), checks: [] },
    ],
  },
  {
    name: 'an inline style comes to be Sass, and is edited',
    steps: [
      { write: inline('p { color: red }') },
      { styles: { inlineStyleLanguage: 'scss' }, forNgc: inline(css('red')) },
      { write: inline('p { color: blue }'), forNgc: inline(css('blue')) },
    ],
  },
  {
    name: 'a build that compiles no styles comes before and after one that does',
    steps: [
      {
        write: { ...CARD, 'card.scss': 'p { color: red }' },
        styles: { compile: false },
        forNgc: { 'card.scss': '' },
      },
      { styles: { compile: true }, ...comesTo('red'), checks: [] },
      { styles: { compile: false }, ...comesTo('red'), compiles: [] },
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
];
