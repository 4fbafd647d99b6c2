import type { Tsconfig } from 'angular-build-cache';
import { LIGHT } from '../apps/light-typings';
import type { Links } from '../disk/links';
import type { Sources } from '../reference/clean-build';
import type { Choices } from './choices';

export interface App {
  readonly sources: Sources;
  readonly links: Links;
  readonly tsconfig: Tsconfig;
}

/** Makes a small app. Most choices give one that compiles, because errors would hide wrong outputs. */
export type AppMaker = (choices: Choices) => App;

/** The options that every kind of app varies, and its own. */
export function tsconfigOf(choices: Choices, own: object = {}): Tsconfig {
  const compilerOptions = {
    ...LIGHT.tsconfig.compilerOptions,
    lib: ['es2015'],
    outDir: 'out',
    rootDir: '.',
    isolatedModules: choices.setting('isolated', [false, true]),
    noUnusedLocals: choices.setting('unused', [false, true]),
    ...choices.setting('emit', [
      {},
      { sourceMap: true },
      { declaration: true },
      { declaration: true },
      { declaration: true, sourceMap: true, declarationMap: true },
    ]),
    ...own,
  };
  const compilationMode = choices.setting('mode', ['full', 'full', 'partial']);
  return { compilerOptions, angularCompilerOptions: { strictTemplates: true, compilationMode } };
}
