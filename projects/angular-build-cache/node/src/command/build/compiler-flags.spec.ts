import { join, relative } from 'node:path';
import { plainOnDisk } from '../../../../testing/apps/small-app';
import { filesUnder } from '../../../../testing/disk/on-disk';
import { scratchProjectWith } from '../../../../testing/disk/scratch';
import { buildCommand } from '../../../../testing/processes/command';
import { ngc } from '../../../../testing/reference/ngc';
import { DiskStore } from '../../store/disk-store';
import { LocalRecords } from '../../store/local-records';
import { Flags } from '../arguments';
import { COMPILER_FLAGS, overridesOf } from './compiler-flags';

it.each<[string, object, object]>([
  ['--sourceMap --declaration true', {}, { sourceMap: true, declaration: true }],
  ['--sourcemap false', { sourceMap: true }, {}],
  [
    '-t ES5 -m commonjs --moduleResolution node10',
    {},
    { target: 'es5', module: 'commonjs', moduleResolution: 'node10' },
  ],
  ['--newLine=crlf --lib es5,es2015.core', {}, { newLine: 'crlf' }],
  ['--declarationDir null -d', { declarationDir: 'types' }, { declaration: true }],
  ['--noEmit false', { noEmit: true }, {}],
])('takes %s as ngc does', async (line, written, meant) => {
  const root = scratchProjectWith(plainOnDisk(written));
  const { status, stderr } = await buildCommand(root, ...line.split(' '));
  expect([status, stderr]).toEqual([0, '']);
  expect(filesUnder(root)).toEqual(ngc(scratchProjectWith(plainOnDisk(meant))).outputs);
});

it('takes a path from the current folder, and leaves the outputs of other runs alone', async () => {
  const root = scratchProjectWith(plainOnDisk());
  await buildCommand(root, '--outDir', relative('.', join(root, 'out/other')));
  await buildCommand(root);
  expect(Object.keys(filesUnder(root)).sort()).toEqual([
    'out/other/price.js',
    'out/other/rate.js',
    'out/price.js',
    'out/rate.js',
  ]);
});

it('shares records between runs that differ only in printing', async () => {
  const root = scratchProjectWith(plainOnDisk());
  await buildCommand(root);
  expect((await buildCommand(root, '--pretty', 'false')).stdout).toMatch(/^0 compiled/);
});

it('hands the flags for translations to Angular', async () => {
  const flags = new Flags(['--locale', 'fr', '--i18nFile=fr.xlf'], COMPILER_FLAGS, true);
  const { angularCompilerOptions } = await overridesOf(
    flags,
    new LocalRecords(new DiskStore('unused'), undefined),
  );
  expect(angularCompilerOptions).toEqual({ i18nInLocale: 'fr', i18nInFile: 'fr.xlf' });
});
