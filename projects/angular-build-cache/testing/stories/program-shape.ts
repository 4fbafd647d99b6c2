import { file, manifest } from './sources';
import type { Story } from './story';

const clock = (folder: string, type: string) => ({
  [`${folder}/clock/package.json`]: manifest('clock'),
  [`${folder}/clock/index.d.ts`]: `export declare const now: ${type};`,
});
const overload = (type: string) =>
  `export {};\ndeclare global { interface Reader { read(): ${type} } }`;
const dual = (commonType: string) => ({
  'node_modules/env/package.json': manifest('env', {
    exports: { import: { types: './env.d.mts' }, require: { types: './env.d.cts' } },
  }),
  'node_modules/env/env.d.mts': 'export {};\ndeclare global { const MODERN: number; }',
  'node_modules/env/env.d.cts': `export {};\ndeclare global { const COMMON: ${commonType}; }`,
});
const referring = (body: string) => `/// <reference types="env" />\n${body}`;

export const programShape: Story[] = [
  {
    name: 'the copy of a package that stands for its twin leaves the program',
    steps: [
      {
        write: {
          ...clock('node_modules', 'number'),
          ...clock('node_modules/timer/node_modules', 'string'),
          'node_modules/timer/index.d.ts': `export { now } from 'clock';`,
          'first.ts': `import 'clock';`,
          'use.ts': file('export const n: number = now;', 'now from timer'),
        },
      },
      { write: { 'use.ts': file('export const n: number = now + 1;', 'now from timer') } },
      { write: { 'first.ts': 'export {};' }, reports: 'TS2322' },
    ],
  },
  {
    name: 'a JavaScript module declares a global by assigning to it',
    steps: [
      {
        options: { allowJs: true, outDir: 'out' },
        files: ['setup.js', 'use.ts'],
        write: {
          'setup.js': 'export {};\nSettings.retries = 3;',
          'use.ts': 'export const n: number = Settings.retries;',
        },
      },
      { write: { 'use.ts': 'export const n: number = Settings.retries + 1;' } },
      { write: { 'setup.js': `export {};\nSettings.retries = 'some';` }, reports: 'TS2322' },
    ],
  },
  {
    name: 'a module is also a global namespace',
    steps: [
      {
        write: {
          'chart.d.ts': 'export as namespace Chart;\nexport type Size = number;',
          'use.ts': 'export const size: Chart.Size = 1;',
        },
      },
      {
        write: { 'chart.d.ts': 'export as namespace Chart;\nexport type Size = string;' },
        reports: 'TS2322',
      },
    ],
  },
  {
    name: 'a link reaches root files first, and then leads elsewhere',
    steps: [
      {
        links: { 'node_modules/ui': 'libs/ui' },
        write: {
          'app.ts': file('export const n: number = gap;', 'gap from ui'),
          'libs/ui/index.ts': `export * from './gap';`,
          'libs/ui/gap.ts': 'export const gap = 1;',
          'libs/next/index.ts': `export const gap = '1em';`,
        },
        compiles: ['app.ts', 'libs/next/index.ts', 'libs/ui/gap.ts', 'libs/ui/index.ts'],
      },
      { write: { 'libs/ui/gap.ts': 'export const gap = 2;' }, compiles: ['libs/ui/gap.ts'] },
      { links: { 'node_modules/ui': 'libs/next' }, reports: 'TS2322' },
    ],
  },
  {
    name: 'a file behind a link is emitted only while a relative import reaches it too',
    steps: [
      {
        links: { 'node_modules/ui': 'libs/ui' },
        files: ['app.ts', 'other.ts'],
        write: {
          'app.ts': `import 'ui';`,
          'other.ts': 'export {};',
          'libs/ui/index.ts': 'export const gap = 1;',
        },
        compiles: ['app.ts', 'other.ts'],
      },
      { write: { 'other.ts': `import './libs/ui';` }, emits: { 'libs/ui/index.js': 'gap = 1' } },
      { write: { 'libs/ui/index.ts': 'export const gap = 2;' }, compiles: ['libs/ui/index.ts'] },
      { write: { 'other.ts': 'export {};' }, compiles: [] },
    ],
  },
  {
    name: 'an import in a third file changes the order in which global overloads merge',
    steps: [
      {
        write: {
          'main.ts': 'export {};',
          'one.ts': overload('string'),
          'two.ts': overload('number'),
          'use.ts': 'export const read = (reader: Reader): number => reader.read();',
        },
      },
      { write: { 'main.ts': `import './two';` }, reports: 'TS2322' },
    ],
  },
  {
    name: 'both kinds of module refer to the types of a dual package',
    steps: [
      {
        options: { module: 'nodenext', importHelpers: false },
        files: ['modern.mts', 'common.cts'],
        write: {
          ...dual('number'),
          'modern.mts': referring('export const n: number = MODERN;'),
          'common.cts': referring('export const n: number = COMMON;'),
        },
      },
      {
        write: { 'modern.mts': referring('export const n: number = MODERN + COMMON;') },
        compiles: ['modern.mts'],
      },
      { write: dual('string'), reports: 'TS2322' },
    ],
  },
];
