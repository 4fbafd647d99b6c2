import { ɵcompilerFeature } from 'angular-build-cache';
import { readProject } from 'angular-build-cache/node';
import { join } from 'node:path';
import {
  APP,
  PLAIN,
  PLAIN_TSCONFIG,
  plainOnDisk,
  tsconfigOf,
} from '../../../testing/apps/small-app';
import { scratchFolder, scratchProjectWith } from '../../../testing/disk/scratch';
import { startInstance } from '../../../testing/instances/instance';
import { warmApi, warmPlatform } from '../../../testing/instances/warm-api';
import { differences, toModules } from '../../../testing/reference/clean-build';
import { ngc } from '../../../testing/reference/ngc';

const json = JSON.stringify;
const base = (compilerOptions: object) =>
  json({ compilerOptions: { ...PLAIN_TSCONFIG.compilerOptions, ...compilerOptions } });

it('gives the root, the root files in the order of ngc, and flat options', async () => {
  const root = scratchProjectWith({
    ...PLAIN,
    'config/base.json': json({ compilerOptions: { rootDir: '..', outDir: 'out' } }),
    'tsconfig.json': json({ extends: './config/base', files: ['rate.ts'], include: ['*.ts'] }),
  });
  expect(await readProject(root)).toMatchObject({
    root,
    modules: toModules(PLAIN),
    tsconfig: { files: ['rate.ts', 'price.ts'], compilerOptions: { outDir: './config/out' } },
  });
});

it('leaves a root file above the default size limit to the build, whose limit may be higher', async () => {
  const root = scratchProjectWith({
    ...plainOnDisk(),
    'big.ts': new Uint8Array(2 ** 25 + 1).fill(32),
  });
  const { modules, tsconfig } = await readProject(root);
  expect([modules.length, tsconfig.files?.length]).toEqual([2, 3]);
});

describe('a tsconfig gives what ngc gives, and after a restart needs no compiler', () => {
  it.each<[string, Record<string, string>]>([
    [
      'with comments and trailing commas',
      { 'tsconfig.json': `// app\n{ "extends": "./base", /* all */ }`, 'base.json': base({}) },
    ],
    ['with files alone', { ...plainOnDisk({}, { files: ['price.ts'] }), 'unused.ts': 'broken(' }],
    ['with exclude', { ...plainOnDisk({}, { exclude: ['*.spec.ts'] }), 'a.spec.ts': 'broken(' }],
    ['with backslashes', { ...plainOnDisk({ outDir: '.\\out\\js' }, { include: ['.\\*.ts'] }) }],
    ['without outDir', plainOnDisk({ outDir: undefined, declaration: true })],
    ['with values in another case', plainOnDisk({ target: 'es2017', module: 'CommonJS' })],
    [
      'with maps and declarations',
      plainOnDisk({ sourceMap: true, sourceRoot: '/src', declaration: true, declarationDir: 't' }),
    ],
    ['with CRLF and a mark in outputs', plainOnDisk({ newLine: 'crlf', emitBOM: true })],
    ['with noEmit', plainOnDisk({ noEmit: true })],
    ['with JavaScript', { ...plainOnDisk({ allowJs: true }), 'old.js': 'export var old = 1;' }],
    [
      'that extends a list and a package, and unsets an option',
      {
        'node_modules/preset/tsconfig.json': base({ outDir: '${configDir}/lib', sourceMap: true }),
        'config/second.json': json({ compilerOptions: { declaration: true }, include: ['../p*'] }),
        'tsconfig.json': json({
          extends: ['preset', './config/second.json'],
          compilerOptions: { sourceMap: null },
        }),
      },
    ],
    [
      'with the paths of a monorepo',
      {
        '../tsconfig.base.json': base({ paths: { '@ui/*': ['./libs/ui/*'] } }),
        '../libs/ui/size.ts': 'export const size = 1;',
        'main.ts': `export { size } from '@ui/size';`,
        'tsconfig.json': json({ extends: '../tsconfig.base.json' }),
      },
    ],
    [
      'with paths to a folder and to a file above it',
      {
        ...plainOnDisk({ paths: { ui: ['../ui'], tax: ['../tax/index.ts'] } }),
        '../ui/index.ts': 'export const size = 1;',
        '../tax/index.ts': `export * from './vat';`,
        '../tax/vat.ts': 'export const vat = 0.2;',
        'main.ts': `export * from 'ui';\nexport * from 'tax';`,
      },
    ],
    [
      'with baseUrl',
      { ...plainOnDisk({ baseUrl: '.' }), 'deep/main.ts': `export { rate } from 'rate';` },
    ],
    [
      'with references beside its files',
      {
        ...plainOnDisk({}, { references: [{ path: '../lib' }] }),
        '../package.json': '{}',
        '../lib/tsconfig.json': base({ composite: true }),
        '../lib/size.ts': 'export const size = 1;',
        'main.ts': `export { size } from '../lib/size';`,
      },
    ],
    ['with composite', plainOnDisk({ composite: true, tsBuildInfoFile: 'out/info' })],
    [
      'that inherits angularCompilerOptions, and has no rootDir',
      {
        ...APP,
        'base.json': json({
          ...tsconfigOf('es2020'),
          angularCompilerOptions: { preserveWhitespaces: true, supportTestBed: true },
        }),
        'tsconfig.json': json({
          extends: './base.json',
          angularCompilerOptions: { supportTestBed: false },
        }),
      },
    ],
  ])('%s', async (_, files) => {
    const { root, modules, tsconfig } = await readProject(
      scratchProjectWith({ ...PLAIN, ...files }),
    );
    const store = warmApi.withDiskStore({ dir: scratchFolder() });
    const { compiler, warnings, destroy } = startInstance(
      warmApi.withAngularCompiler({ root }),
      store,
    );
    const result = await compiler.build(modules, { tsconfig });
    expect(differences(result, ngc(root))).toEqual([]);
    expect([result.ok, warnings()]).toEqual([true, []]);

    await destroy();
    const noCompiler = ɵcompilerFeature(() => ({
      ...warmPlatform(root),
      open: () => Promise.reject(new Error('A restart needed the compiler.')),
    }));
    const again = await startInstance(noCompiler, store).compiler.build(modules, { tsconfig });
    expect(again.outputs).toEqual(result.outputs);
  });
});

it.each<[string, string | Uint8Array | undefined, RegExp]>([
  ['is missing', undefined, /there is no file .* Name a tsconfig/],
  ['is not JSON', '{\n  "files": [', /line 2 of tsconfig\.json.*Mend/s],
  ['is a list', '[]', /must be an object.*Mend/s],
  ['has an unknown option', json({ compilerOptions: { strcit: true } }), /strcit.*Mend/s],
  ['extends what is missing', json({ extends: './gone.json' }), /gone\.json.*Mend/s],
  ['extends itself', json({ extends: './tsconfig.json' }), /Circularity.*Mend/s],
  ['matches no file', json({ include: ['nothing'] }), /No inputs.*Mend/s],
  [
    'only lists references',
    json({ files: [], references: [{ path: './tsconfig.app.json' }] }),
    /Build one of them instead: tsconfig\.app\.json/,
  ],
  ['has a value in a code page', Buffer.from(base({ outDir: 'é' }), 'latin1'), /Save it as UTF-8/],
  ['is UTF-16 without a mark', Buffer.from('{}', 'utf16le'), /Save it as UTF-8/],
])('names a tsconfig that %s, and the way out', async (_, content, message) => {
  const root = scratchProjectWith({ ...PLAIN, ...(content && { 'tsconfig.json': content }) });
  const reading = readProject(root);
  await expect(reading).rejects.toThrow(message);
  await expect(reading).rejects.toThrow(join(root, 'tsconfig.json'));
});
