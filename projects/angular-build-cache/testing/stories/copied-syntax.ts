import { directive, file, NOT_ISOLATED } from './sources';
import type { Story } from './story';

const host = (literal: string, before = '') => ({
  'host.ts': `${before}export const HOST = ${literal};`,
});
const TREE = {
  'tree.ts': directive('Tree', `selector: '[tree]', host: HOST`, '', 'HOST from ./host'),
};

/** What an output takes from other files, down to a user's names and the places of syntax. */
export const copiedSyntax: Story[] = [
  {
    name: 'shared host attributes have the names of fields of the compiler',
    steps: [
      { write: { ...TREE, ...host(`{ nodes: 'a', resources: 'a' }`) } },
      { write: host(`{ nodes: 'b', resources: 'a' }`), emits: { 'tree.js': '"nodes", "b"' } },
      { write: host(`{ nodes: 'b', resources: 'b' }`), emits: { 'tree.js': '"resources", "b"' } },
    ],
  },
  {
    name: 'an input with the name of a field of the compiler takes its alias from a constant',
    steps: [
      {
        write: {
          'alias.ts': `export const ALIAS = 'items';`,
          'list.ts': directive(
            'List',
            `selector: '[list]'`,
            '@Input(ALIAS) resources = 0;',
            'ALIAS from ./alias',
          ),
        },
      },
      { write: { 'alias.ts': `export const ALIAS = 'rows';` }, emits: { 'list.js': '"rows"' } },
    ],
  },
  {
    name: 'only the layout of an expression changes that is copied into an output and its map',
    steps: [
      { write: { ...TREE, ...host('{ id: String(Date.name) }') } },
      { write: host('{ id: String(Date\n  .name) }') },
      { options: { sourceMap: true } },
      { write: host('{ id: String(Date\n  .name) }', '// The attributes of a tree.\n') },
    ],
  },
  {
    name: 'a value behind a barrel becomes a type, and the error of its re-export is silenced',
    steps: [
      {
        write: {
          'mode.ts': 'export enum Mode {}\nexport const n = 1;',
          'all.ts': `export * from './mode';`,
          'api.ts': `// @ts-nocheck\nexport { Mode, n } from './all';`,
        },
        emits: { 'api.js': 'Mode' },
      },
      {
        write: { 'mode.ts': 'export type Mode = 1;\nexport const n = 1;' },
        emits: { 'api.js': 'export { n }' },
      },
    ],
  },
  {
    name: 'an inlined enum member is counted on from a constant, two files away',
    steps: [
      {
        options: NOT_ISOLATED,
        write: {
          'base.ts': 'export const BASE = 1 + 1;',
          'code.ts': file('export const enum Code { Ok = BASE, Late }', 'BASE from ./base'),
          'codes.ts': `export * as codes from './code';`,
          'use.ts': file('export const late: number = codes.Code.Late;', 'codes from ./codes'),
        },
      },
      { write: { 'base.ts': 'export const BASE = 1 + 2;' }, emits: { 'use.js': '= 4' } },
    ],
  },
  {
    name: 'a copied expression keeps its offset, and changes its line and then its text',
    steps: [
      {
        options: { sourceMap: true },
        write: { ...TREE, ...host('{ id: String(Date.name) }', '  ') },
      },
      { write: host('{ id: String(Date.name) }', '\n\n') },
      { options: { sourceMap: false } },
      { write: host('{ id: escape(Date.name) }', '\n\n'), emits: { 'tree.js': 'escape(' } },
    ],
  },
];
