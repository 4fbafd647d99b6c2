import { readProject, withDiskStore } from 'angular-build-cache/node';
import fs, { rmSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import {
  APP,
  APP_TSCONFIG,
  appOnDisk,
  PLAIN_TSCONFIG,
  plainOnDisk,
} from '../../../testing/apps/small-app';
import {
  scratchFolder,
  scratchProject,
  scratchProjectWith,
  writeFiles,
} from '../../../testing/disk/scratch';
import { startInstance } from '../../../testing/instances/instance';
import { warmApi } from '../../../testing/instances/warm-api';
import { cleanBuild, differences } from '../../../testing/reference/clean-build';
import { ngc } from '../../../testing/reference/ngc';
import { storedValues } from '../../../testing/stores/stored-values';

afterEach(() => jest.restoreAllMocks());

/** Builds that take every file from the disk. */
async function open(project: string, dir = scratchFolder()) {
  const { root, tsconfig } = await readProject(project);
  const instance = startInstance(warmApi.withAngularCompiler({ root }), withDiskStore({ dir }));
  return { ...instance, build: () => instance.compiler.build([], { tsconfig }) };
}

describe('encodings', () => {
  const root = scratchProject();
  const template = '<b>\r\nCafé 😀</b>\r\n';
  const files = { ...appOnDisk(), 'badge.html': template };
  const clean = cleanBuild(root, { ...APP, 'badge.html': template }, APP_TSCONFIG);
  const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');

  it.each([
    ['UTF-8 with a mark', (text: string) => `\uFEFF${text}`],
    ['UTF-16 LE', utf16],
    ['UTF-16 BE', (text: string) => utf16(text).swap16()],
  ])('reads every kind of file in %s, and keeps CRLF', async (_, encode) => {
    for (const [path, text] of Object.entries(files)) writeFiles(root, { [path]: encode(text) });
    const result = await (await open(root)).build();
    expect(differences(result, clean)).toEqual([]);
  });

  it('names a template in a code page', async () => {
    writeFiles(root, { ...files, 'badge.html': Buffer.from('Café', 'latin1') });
    const { build } = await open(root);
    for (const { diagnostics } of [await build(), await build()]) {
      expect(diagnostics).toMatchObject([{ path: 'badge.html', severity: 'warning' }]);
    }
  });

  it.each([
    ['a code page', Buffer.from('// Café', 'latin1')],
    ['UTF-16 without a mark', Buffer.from('Cafe', 'utf16le')],
    ['UTF-16 that is cut off', utf16('// Café').subarray(0, -1)],
    ['UTF-16 with half a pair', utf16('// \ud83d')],
    ['UTF-32', Buffer.from(Uint32Array.of(0xfeff, 67, 97).buffer)],
  ])('names a file in %s on every build, until it is mended', async (_, bytes) => {
    const root = scratchProjectWith({ ...plainOnDisk(), 'old.ts': bytes });
    const dir = scratchFolder();
    const first = await open(root, dir);
    const results = [await first.build(), await first.build()];
    await first.destroy();
    const restarted = await open(root, dir);
    for (const { diagnostics } of [...results, await restarted.build()]) {
      expect(diagnostics[0]).toMatchObject({
        path: 'old.ts',
        message: expect.stringContaining('Save it as UTF-8'),
      });
    }
    writeFiles(root, { 'old.ts': '// Café' });
    expect((await restarted.build()).diagnostics).toEqual([]);
  });

  it('names a root file in a code page, which readProject cannot give as text', async () => {
    const root = scratchProjectWith({
      ...plainOnDisk(),
      'old.ts': Buffer.from('// Café', 'latin1'),
    });
    const { modules, tsconfig } = await readProject(root);
    const { compiler } = startInstance(warmApi.withAngularCompiler({ root }));
    const { diagnostics } = await compiler.build(modules, { tsconfig });
    expect(diagnostics).toMatchObject([{ path: 'old.ts', severity: 'warning' }]);
  });
});

describe('paths', () => {
  it('may have any legal name', async () => {
    const root = scratchProject('mes données [1] #%20');
    const names = ['é ü', 'e\u0301', '日本語', '__proto__', '-a', 'a#b?c%20', 'c:d', `it's`, '$&'];
    const imports = names.map((name) => `import ${JSON.stringify(`./${name}/${name}`)};\n`);
    writeFiles(root, { ...plainOnDisk({ sourceMap: true }), 'main.ts': imports.join('') });
    for (const name of names) writeFiles(root, { [`${name}/${name}.ts`]: '', [`${name}.ts`]: '' });
    const dir = scratchFolder();
    const first = await open(root, dir);
    expect(differences(await first.build(), ngc(root))).toEqual([]);
    await first.destroy();
    const again = await (await open(root, dir)).build();
    expect([differences(again, ngc(root)), again.ok, again.compiled]).toEqual([[], true, []]);
  });

  it('may have Windows separators', async () => {
    const { build } = startInstance(warmApi.withAngularCompiler({ root: scratchProject() }));
    const named = (path: string) => build({ [path]: 'export {};' }, { tsconfig: PLAIN_TSCONFIG });
    expect((await named('.\\src\\a.ts')).compiled).toEqual(['src/a.ts']);
    expect((await named('src/a.ts')).reused).toEqual(['src/a.ts']);
  });

  it('may lead through links, which may be moved', async () => {
    const root = scratchProjectWith({
      ...plainOnDisk(),
      'main.ts': `import { size } from 'kit';\nexport const checked: number = size;`,
      '../one/index.d.ts': 'export declare const size: number;',
      '../two/index.d.ts': 'export declare const size: string;',
      '../shared/util.ts': 'export {};',
      'node_modules/.keep': '',
    });
    const link = (target: string, path: string) =>
      symlinkSync(join(root, target), join(root, path));
    link('../one', 'node_modules/kit');
    link('../shared', 'shared');
    link('.', '../linked');
    const linked = join(root, '../linked');
    const { build } = await open(linked);
    const first = await build();
    expect([differences(first, ngc(linked)), first.ok]).toEqual([[], true]);

    rmSync(join(root, 'node_modules/kit'));
    link('../two', 'node_modules/kit');
    const second = await build();
    expect([differences(second, ngc(linked)), second.ok]).toEqual([[], false]);
  });

  it('of the checkout are in no record, so another checkout compiles nothing', async () => {
    const dir = scratchFolder();
    const [here, there] = [scratchProject(), scratchProject('deeper/still')];
    for (const root of [here, there]) writeFiles(root, appOnDisk());
    const first = await open(here, dir);
    await first.build();
    await first.destroy();
    const stored = [...(await storedValues(dir)).values()].join();
    expect(stored).toContain('badge.html');
    for (const path of [join(here, '..'), process.cwd()]) expect(stored).not.toContain(path);
    expect((await (await open(there, dir)).build()).reused).toEqual(['badge.ts', 'view.ts']);
  });
});

describe('an edit that keeps the size and the time of a file', () => {
  async function editUnseen(prepare: (path: string) => void): Promise<string> {
    const root = scratchProjectWith(plainOnDisk());
    prepare(join(root, 'rate.ts'));
    const { build } = await open(root);
    await build();
    writeFiles(root, { 'rate.ts': 'export const rate = 7;\n' });
    utimesSync(join(root, 'rate.ts'), 1, 1);
    return (await build()).outputs['out/rate.js'];
  }

  it('is seen when a tool sets the time back, long after the last change', async () => {
    const later = Date.now() + 60_000;
    jest.spyOn(Date, 'now').mockReturnValue(later);
    expect(await editUnseen((path) => utimesSync(path, 1, 1))).toContain('rate = 7');
  });

  it('is seen within one tick of a coarse clock', async () => {
    const stopClock = (stopped: string) => {
      const { statSync } = fs;
      const stats = statSync(stopped);
      jest.spyOn(Date, 'now').mockReturnValue(stats.ctimeMs + 1);
      jest
        .spyOn(fs, 'statSync')
        .mockImplementation((path, options) =>
          path === stopped ? stats : statSync(path, options),
        );
    };
    expect(await editUnseen(stopClock)).toContain('rate = 7');
    expect(fs.statSync).toHaveBeenCalledWith(expect.stringMatching(/rate\.ts$/), expect.anything());
  });
});
