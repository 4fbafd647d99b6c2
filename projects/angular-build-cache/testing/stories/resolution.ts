import type { Story } from './story';
import { component, file } from './sources';

const wants = (from: string) => file('export const m: number = n;', `n from ${from}`);
const NUMBER = 'export const n = 1;';
const TEXT = `export const n = 'a';`;

export const resolution: Story[] = [
  {
    name: "a new file takes over from a folder's index",
    steps: [
      { write: { 'fee/index.ts': NUMBER, 'use.ts': wants('./fee') } },
      { write: { 'fee.ts': TEXT }, reports: 'TS2322' },
      { remove: ['fee.ts'], compiles: [] },
      { remove: ['fee/index.ts'], reports: 'TS2307' },
    ],
  },
  {
    name: 'the first of two path mappings comes to exist',
    steps: [
      {
        options: { paths: { '@fee': ['./first/fee', './second/fee'] } },
        files: ['use.ts'],
        write: { 'second/fee.ts': NUMBER, 'use.ts': wants('@fee') },
        compiles: ['second/fee.ts', 'use.ts'],
      },
      { write: { 'first/fee.ts': NUMBER }, compiles: ['first/fee.ts'] },
      { write: { 'first/fee.ts': TEXT }, reports: 'TS2322' },
    ],
  },
  {
    name: 'a file joins and leaves the program by an import',
    steps: [
      {
        files: ['main.ts'],
        write: { 'main.ts': 'export {};', 'side.ts': NUMBER, 'broken.ts': 'nothing(' },
        compiles: ['main.ts'],
      },
      {
        write: { 'main.ts': `export function go(): void { void import('./side'); }` },
        compiles: ['main.ts', 'side.ts'],
      },
      { write: { 'main.ts': 'export {};', 'side.ts': TEXT }, compiles: [] },
      { write: { 'main.ts': wants('./side') }, reports: 'TS2322' },
    ],
  },
  {
    name: 'a file is renamed, and its import with it',
    steps: [
      { write: { 'a.ts': NUMBER, 'use.ts': wants('./a'), 'other.ts': TEXT } },
      {
        remove: ['a.ts'],
        write: { 'lib/a.ts': NUMBER, 'use.ts': wants('./lib/a') },
        compiles: ['lib/a.ts', 'use.ts'],
      },
    ],
  },
  {
    name: 'a referenced path changes and goes',
    steps: [
      {
        files: ['use.ts'],
        write: {
          'use.ts': '/// <reference path="env.d.ts" />\nexport const n: number = N;',
          'env.d.ts': 'declare const N: number;',
        },
      },
      { write: { 'env.d.ts': 'declare const N: string;' }, reports: 'TS2322' },
      { remove: ['env.d.ts'], reports: 'TS6053', uncached: true },
    ],
  },
  {
    name: 'JSON and JavaScript modules change',
    steps: [
      {
        options: { outDir: 'out', rootDir: '.', allowJs: true },
        write: {
          'data.json': '{ "n": 1 }',
          'old.js': 'export function n() { return 1; }',
          'use.ts': `import data from './data.json';\nimport { n } from './old';\nexport const all: number[] = [data.n, n()];`,
        },
      },
      { write: { 'data.json': '{ "n": 2 }' }, compiles: ['data.json'] },
      { write: { 'old.js': `export function n() { return 'a'; }` }, reports: 'TS2322' },
    ],
  },
  {
    name: 'package.json turns CommonJS into ES modules',
    steps: [
      {
        options: { module: 'nodenext', importHelpers: false },
        write: { 'package.json': '{}', 'a.ts': NUMBER },
      },
      { write: { 'package.json': '{ "type": "module" }' }, compiles: ['a.ts'] },
    ],
  },
  {
    name: 'a template appears in an earlier root folder',
    steps: [
      {
        options: { rootDirs: ['one', 'two'] },
        write: {
          'one/card.ts': component('Card', `templateUrl: './card.html'`),
          'two/card.html': 'two',
        },
      },
      { write: { 'one/card.html': 'one' }, compiles: ['one/card.ts'] },
    ],
  },
  {
    name: 'files import each other',
    steps: [
      {
        write: {
          'a.ts': file('export const a = (): number => b();', 'b from ./b'),
          'b.ts': file('export const b = () => c();', 'c from ./c'),
          'c.ts': file('export const c = () => 1, d = () => a;', 'a from ./a'),
        },
      },
      {
        write: { 'c.ts': file(`export const c = () => 'a', d = () => a;`, 'a from ./a') },
        reports: 'TS2322',
      },
    ],
  },
];
