import { type Limits, withLimits } from 'angular-build-cache';
import { withAngularCompiler, withDiskStore } from 'angular-build-cache/node';
import { join } from 'node:path';
import {
  APP,
  APP_TSCONFIG,
  PLAIN,
  PLAIN_TSCONFIG as tsconfig,
  tsconfigOf,
} from '../../../testing/apps/small-app';
import { scratchProject, writeFiles } from '../../../testing/disk/scratch';
import { startInstance } from '../../../testing/instances/instance';
import { warmApi } from '../../../testing/instances/warm-api';
import { cleanBuild, differences } from '../../../testing/reference/clean-build';

const root = scratchProject();
const start = (limits: Limits = {}) =>
  startInstance(warmApi.withAngularCompiler({ root }), withLimits(limits));
const given = (path: unknown, source: unknown = '') => ({ path, source });

describe('input that is refused before the build starts', () => {
  it.each<[string, () => unknown, unknown, RegExp]>([
    [
      'too many modules',
      () => Array.from({ length: 100_001 }, (_, index) => given(`${index}.ts`)),
      {},
      /more than 100,000 modules.*maxModules/,
    ],
    [
      'too large a module',
      () => [given('big.ts', ' '.repeat(2 ** 25 + 1))],
      {},
      /"big.ts" is larger than 32 MiB.*maxModuleBytes/,
    ],
    ['no array', () => ({ 'a.ts': '' }), {}, /modules must be an array, but is {"a.ts"/],
    ['a string as a module', () => ['text'], {}, /modules\[0\] must be an object, but is "text"/],
    ['one path twice', () => [given('a/b.ts'), given('./a\\b.ts')], {}, /two modules.*b\.ts/],
    ['a number as a path', () => [given(7)], {}, /path of modules\[0\] .* but is 7/],
    ['a folder as a path', () => [given('src/')], {}, /"src\/", which names no file/],
    ['null as a source', () => [given('a.ts', null)], {}, /source of "a.ts" .* but is null/],
    ['an unknown option', () => [], { tsConfig: {} }, /no option "tsConfig"/],
    ['a path as the tsconfig', () => [], { tsconfig: 'a.json' }, /an object, but is "a.json"/],
    ['a list as options', () => [], { tsconfig: { compilerOptions: [1] } }, /but is \[1\]/],
    ['a tsconfig that extends', () => [], { tsconfig: { extends: './b' } }, /"\.\/b".*readProject/],
    ['a signal that is none', () => [], { signal: true }, /signal must be an AbortSignal.*true/],
  ])('%s', async (_, modules, options, message) => {
    const { compiler, events } = start();
    await expect(compiler.build(modules() as never, options as never)).rejects.toThrow(message);
    expect(events).toEqual([]);
  });
});

it.each<[() => unknown, RegExp]>([
  [() => withAngularCompiler({ root: 1 as never }), /root must be a string, but is 1/],
  [() => withAngularCompiler({ root: __filename }), /root must be a folder/],
  [() => withAngularCompiler('src' as never), /must be an object, but is "src"/],
  [() => withDiskStore({ dir: '' }), /dir is ""/],
  [() => withDiskStore({ maxBytes: -1 }), /maxBytes is -1/],
  [() => withDiskStore({ path: 'a' } as never), /no option "path"/],
])('refuses a senseless option of a feature (%#)', (create, message) => {
  expect(create).toThrow(message);
});

describe('adjusted limits', () => {
  it('count bytes, not characters', async () => {
    const { build } = start({ maxModuleBytes: 1_000_000 });
    const sized = (characters: number) => ({ 'a.html': 'é'.repeat(characters), ...PLAIN });
    await expect(build(sized(500_001), { tsconfig })).rejects.toThrow('larger than 1000000 bytes');
    expect((await build(sized(500_000), { tsconfig })).ok).toBe(true);
  });

  it('hold for files that only an import reaches, and the next build works', async () => {
    const { build } = start({ maxModules: 3, maxModuleBytes: 1_000_000 });
    writeFiles(root, { 'big.ts': ' '.repeat(1_000_001), 'b.ts': '', 'c.ts': '' });
    writeFiles(root, { 'a.ts': `import './b';\nimport './c';` });
    const options = { tsconfig: tsconfigOf('es5', { importHelpers: false }) };
    const importing = (name: string) => build({ 'main.ts': `import './${name}';` }, options);
    await expect(importing('big')).rejects.toThrow(`${join(root, 'big.ts')}" is larger`);
    await expect(importing('a')).rejects.toThrow('more than 3 modules');
    expect((await importing('b')).compiled).toEqual(['b.ts', 'main.ts']);
  });
});

it('reports a compiler option that makes no sense as ngc does', async () => {
  const compilerOptions = { ...tsconfig.compilerOptions, target: 'ES1999' };
  const { diagnostics } = await start().build(PLAIN, { tsconfig: { compilerOptions } });
  expect(diagnostics).toMatchObject([{ code: 'TS6046', message: expect.stringMatching('target') }]);
});

it('gives a diagnostic for input that overflows the stack, and the next build works', async () => {
  const { build } = start();
  const clean = cleanBuild(root, APP, APP_TSCONFIG);
  const nested = (open: string, close: string) => `${open.repeat(6000)}1${close.repeat(6000)}`;
  for (const deep of [
    { 'deep.ts': `export const deep = ${nested('(', ')')};` },
    { 'badge.html': nested('<div>', '</div>') },
  ]) {
    const { ok, diagnostics } = await build({ ...APP, ...deep });
    expect(ok).toBe(false);
    expect(diagnostics[0].message).toMatch(/nested too deeply|call stack/);
  }
  expect(differences(await build(APP), clean)).toEqual([]);
});
