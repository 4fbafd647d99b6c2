import type { Story } from './story';
import { component, directive, file, view } from './sources';

const APP = {
  'src/tip.ts': directive('Tip', `selector: '[tip]'`, 'n = input(0);'),
  'src/ui/view.ts': component(
    'View',
    `imports: [Tip], templateUrl: './view.html'`,
    '',
    'Tip from ../tip',
  ),
  'src/ui/view.html': '<p tip [n]="1"></p>',
};
const ALL = ['src/tip.ts', 'src/ui/view.ts'];
const editTemplate = (text: string) => ({
  write: { 'src/ui/view.html': `<p tip>${text}</p>` },
  compiles: ['src/ui/view.ts'],
});

export const options: Story[] = [
  {
    name: 'maps, declarations and partial mode are switched on',
    steps: [
      { write: APP },
      {
        options: { sourceMap: true, declaration: true, outDir: 'out', rootDir: 'src' },
        compiles: ALL,
        because: { 'src/tip.ts': 'options' },
      },
      editTemplate('a'),
      { angularOptions: { compilationMode: 'partial' }, compiles: ALL },
      { options: { emitBOM: true, newLine: 'crlf' }, compiles: ALL },
      editTemplate('b'),
    ],
  },
  {
    name: 'the inferred source root moves',
    steps: [
      { options: { outDir: 'out' }, write: { ...APP, 'src/ui/deep/n.ts': 'export const n = 1;' } },
      { write: { 'src/ui/deep/n.ts': 'export const n = 2;' }, compiles: ['src/ui/deep/n.ts'] },
      { write: { 'top.ts': 'export {};' }, compiles: [...ALL, 'src/ui/deep/n.ts', 'top.ts'] },
    ],
  },
  {
    name: 'a file outside rootDir is imported by two, then by one',
    steps: [
      {
        options: { rootDir: 'src' },
        files: ['src/a.ts', 'src/b.ts'],
        write: {
          'out.ts': 'export const n = 1;',
          'src/a.ts': file('', 'n from ../out'),
          'src/b.ts': file('', 'n from ../out'),
        },
        reports: 'TS6059',
        uncached: true,
      },
      { write: { 'src/a.ts': 'export {};' }, reports: 'TS6059', uncached: true },
      { write: { 'src/b.ts': 'export {};' } },
    ],
  },
  {
    name: 'a composite project is edited, and reaches a file that it does not list',
    steps: [
      { options: { composite: true, rootDir: '.' }, files: ALL, write: APP },
      editTemplate('a'),
      { files: ['src/ui/view.ts'], reports: 'TS6307', uncached: true },
    ],
  },
  {
    name: 'options contradict each other',
    steps: [
      {
        options: { declarationMap: true },
        write: { 'a.ts': 'export {};' },
        reports: 'TS5069',
        uncached: true,
      },
      {
        options: { declarationMap: false },
        angularOptions: {
          strictTemplates: false,
          extendedDiagnostics: { defaultCategory: 'error' },
        },
        reports: 'NG4003',
        uncached: true,
      },
    ],
  },
  {
    name: 'a flat module is built whole',
    steps: [
      {
        angularOptions: { flatModuleOutFile: 'flat.js', flatModuleId: 'flat' },
        files: ['api.ts'],
        write: { 'api.ts': `export * from './view';`, 'view.ts': view('a') },
        uncached: true,
      },
      { write: { 'view.ts': view('b') }, uncached: true },
    ],
  },
];
