import { DEFAULT_LIMITS, InputReader, type StyleOptions } from 'angular-build-cache/internal';
import { readProject } from 'angular-build-cache/node';
import { join } from 'node:path';
import { appOnDisk } from '../../../testing/apps/small-app';
import { filesUnder } from '../../../testing/disk/on-disk';
import { scratchFolder, scratchProjectWith, writeFiles } from '../../../testing/disk/scratch';
import { buildCommand, cacheOf, command } from '../../../testing/processes/command';
import { component } from '../../../testing/stories/sources';

const tsConfig = 'app/tsconfig.spec.json';
const paths = (...includePaths: unknown[]) => ({ stylePreprocessorOptions: { includePaths } });
const angularJson = (architect: object) => ({
  'angular.json': JSON.stringify({ projects: { app: { root: 'app', architect } } }),
});

async function stylesOf(files: Record<string, string>) {
  const top = scratchFolder();
  writeFiles(top, { [tsConfig]: '{}', 'app/main.ts': '', ...files });
  return (await readProject(join(top, tsConfig))).tsconfig.styles;
}

const THEME = { includePaths: ['../theme'] };

it.each<[string, Record<string, string>, StyleOptions | undefined]>([
  ['no workspace', {}, undefined],
  [
    'another tsconfig',
    angularJson({ build: { options: { tsConfig: 'a', ...paths('theme') } } }),
    undefined,
  ],
  [
    'the options of the build target before others',
    angularJson({
      test: { options: { tsConfig, ...paths('wrong') } },
      build: { options: { tsConfig, inlineStyleLanguage: 'scss', ...paths('theme') } },
    }),
    { ...THEME, inlineStyleLanguage: 'scss' },
  ],
  [
    'the target of a tsconfig that it extends',
    {
      ...angularJson({ build: { options: { tsConfig: 'app/base.json', ...paths('theme') } } }),
      [tsConfig]: '{ "extends": "./base" }',
      'app/base.json': '{}',
    },
    THEME,
  ],
  [
    'the default configuration',
    angularJson({
      build: {
        options: { tsConfig, ...paths('wrong') },
        configurations: { a: paths('wrong'), b: paths('theme') },
        defaultConfiguration: 'b',
      },
    }),
    THEME,
  ],
  [
    'the configuration that names it',
    angularJson({
      build: {
        options: { tsConfig: 'other.json' },
        configurations: { a: paths('wrong'), b: { tsConfig, ...paths('theme') } },
        defaultConfiguration: 'a',
      },
    }),
    THEME,
  ],
  [
    'the target that unit tests build with',
    angularJson({
      build: { options: paths('theme') },
      test: { builder: '@angular/build:unit-test' },
    }),
    THEME,
  ],
  [
    'a library',
    {
      ...angularJson({ build: { builder: '@angular/build:ng-packagr', options: { tsConfig } } }),
      'app/ng-package.json': '{ /* A comment. */ "lib": { "styleIncludePaths": ["../theme",] } }',
    },
    THEME,
  ],
  [
    'an Nx project',
    {
      'nx.json': '{}',
      'app/project.json': JSON.stringify({
        targets: {
          build: { options: { tsConfig: '{projectRoot}/tsconfig.spec.json', ...paths('theme') } },
        },
      }),
    },
    THEME,
  ],
])('reads the style options of %s', async (_, files, expected) => {
  expect(await stylesOf(files)).toEqual(expected);
});

it.each([
  [{ 'angular.json': '{\n"projects": }' }, /angular\.json: line 2: .*Mend/],
  [
    angularJson({ build: { options: { tsConfig, ...paths(1) } } }),
    /includePaths in .*angular\.json/,
  ],
])('names the file that is wrong', async (files, message) => {
  await expect(stylesOf(files)).rejects.toThrow(message);
});

it.each([
  [[], 'tsconfig.styles must be an object'],
  [{ includePath: [] }, 'has no option "includePath"'],
  [{ includePaths: 'a' }, 'includePaths must be an array'],
  [{ includePaths: [1] }, 'includePaths[0] must be a string'],
  [{ inlineStyleLanguage: 'styl' }, 'Use one of: css, scss, sass, less'],
  [{ compile: 'no' }, 'compile is "no"'],
])('refuses the styles %j', (styles, message) => {
  const reader = new InputReader('/app', DEFAULT_LIMITS);
  expect(() => reader.read([], { styles: styles as StyleOptions })).toThrow(message);
});

it('lets the command follow angular.json, a flag and SASS_PATH', async () => {
  const root = scratchProjectWith({
    ...appOnDisk(),
    'card.ts': component('Card', `template: '', styleUrl: './card.scss'`),
    'card.scss': `@use 'ink';`,
    ...Object.fromEntries(
      ['red', 'tan', 'teal'].map((it) => [`${it}/_ink.scss`, `p { color: ${it} }`]),
    ),
  });
  const colour = () => /color: (\w+)/.exec(filesUnder(root)['out/card.js'])?.[1];
  expect((await buildCommand(root, '--noEmit')).status).toBe(0);
  expect((await buildCommand(root)).status).toBe(1);

  const env = { SASS_PATH: join(root, 'teal') };
  await command(['build', '-p', root, '--cache-dir', cacheOf(root)], { env });
  expect(colour()).toBe('teal');
  for (const name of ['red', 'tan']) {
    writeFiles(
      root,
      angularJson({ build: { options: { tsConfig: 'tsconfig.json', ...paths(name) } } }),
    );
    await buildCommand(root);
    expect(colour()).toBe(name);
  }
  await buildCommand(root, '--include-path', join(root, 'red'));
  expect(colour()).toBe('red');
});
