import { NgCompiler } from '@angular/compiler-cli/private/migrations';
import type ts from 'typescript';
import { rewordedIn } from './reworded';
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
const keyBesideRing = (folder: string, version = '1.0.0') => ({
  [`${folder}/key/package.json`]: manifest('key', { peerDependencies: { ring: '*' } }),
  [`${folder}/key/index.d.ts`]: 'export declare class Key { private cut; }',
  [`${folder}/ring/package.json`]: manifest('ring', { version }),
});
const referring = (body: string) => `/// <reference types="env" />\n${body}`;
const directiveAdded = (name: string, text: string, reports: string): Story => ({
  name,
  steps: [
    { write: { 'main.ts': 'export {};' } },
    { write: { 'main.ts': `/// <reference ${text} />\nexport {};` }, reports, uncached: true },
  ],
});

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
      {
        write: { 'other.ts': file('export const s: string = now;', 'now from timer') },
        reports: 'TS2322',
      },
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
  {
    name: 'twins come to have different peers, and so are two packages',
    steps: [
      {
        write: {
          ...keyBesideRing('node_modules'),
          ...keyBesideRing('node_modules/door/node_modules'),
          'node_modules/door/index.d.ts': file(
            'export function open(key: Key): void;',
            'Key from key',
          ),
          'use.ts': file('open(new Key());', 'Key from key', 'open from door'),
        },
      },
      { write: keyBesideRing('node_modules', '2.0.0'), reports: 'TS2345' },
      { write: keyBesideRing('node_modules'), compiles: [] },
    ],
  },
  rewordedIn(
    'package.json decides which types of a dual package a directive names',
    'package.json',
    ['{ "type": "…" }', 'module', 'commonjs'],
    {
      options: { module: 'nodenext', importHelpers: false },
      write: { ...dual('number'), 'use.ts': referring('export const n: number = MODERN;') },
      reports: 'TS2304',
    },
  ),
  {
    name: 'a type root gains a folder without typings',
    beforeTypeScript6: true,
    steps: [
      {
        options: { types: undefined, typeRoots: ['types'] },
        write: { 'types/a/index.d.ts': '', 'main.ts': 'export {};' },
      },
      { write: { 'types/b/notes.txt': '' }, reports: 'TS2688', uncached: true },
    ],
  },
  {
    name: 'a package comes to replace a part of the library',
    steps: [
      { options: { libReplacement: true }, write: { 'use.ts': 'export const NOW = Date.now();' } },
      {
        write: { 'node_modules/@typescript/lib-es2020/date.d.ts': 'declare const NOW: 1;' },
        uncached: true,
      },
    ],
  },
  rewordedIn(
    "a folder's own package.json turns its modules into CommonJS",
    'lib/package.json',
    ['{ "type": "…" }', 'module', 'commonjs'],
    {
      options: { module: 'nodenext', importHelpers: false },
      write: { 'lib/a.ts': 'export const n = 1;' },
      emits: { 'lib/a.js': 'exports.n' },
    },
  ),
  {
    name: 'a slice writes nothing for a module',
    sabotage() {
      const { prepareEmit } = NgCompiler.prototype;
      NgCompiler.prototype.prepareEmit = function () {
        // Only in a slice does Angular see the program through another object.
        const program = Object.getPrototypeOf(this['inputProgram']) as Partial<ts.Program>;
        if (program.emit) program.emit = () => ({ emitSkipped: false, diagnostics: [] });
        return prepareEmit.call(this);
      };
      return () => (NgCompiler.prototype.prepareEmit = prepareEmit);
    },
    steps: [{ write: { 'main.ts': 'export const n = 1;' }, uncached: true }],
  },
  directiveAdded('a new directive names absent types', 'types="absent"', 'TS2688'),
  directiveAdded('a new directive names an absent file', 'path="./absent.d.ts"', 'TS6053'),
  directiveAdded('a new directive names its own file', 'path="./main.ts"', 'TS1006'),
];
