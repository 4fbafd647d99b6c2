import { Builder } from 'angular-build-cache/internal';
import { renameSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { LIGHT } from '../../../../testing/apps/light-typings';
import { CachedCli } from '../../../../testing/cli/cached-cli';
import { hostFor } from '../../../../testing/cli/own-compilation';
import { cliApi } from '../../../../testing/cli/warm-session';
import {
  scratchFolder,
  scratchProject,
  settle,
  writeFiles,
} from '../../../../testing/disk/scratch';
import { forge } from '../../../../testing/stores/stored-values';
import { component, declared, manifest, ngModule } from '../../../../testing/stories/sources';

const TSCONFIG = 'tsconfig.app.json';
const KIT = `import * as i0 from '@angular/core';
export declare class Tip {
  text: string;
  static ɵdir: i0.ɵɵDirectiveDeclaration<Tip, '[tip]', never, { text: { alias: 'tip'; required: false } }, {}, never, never, true, never>;
}`;
const APP = {
  'dist/kit/package.json': manifest('kit', { peerDependencies: { '@angular/core': '*' } }),
  'dist/kit/index.d.ts': KIT,
  'src/home.ts': declared('Home', `<p [tip]="'Hi'" [@fade]="1" (@fade.done)="$event"></p>`),
  'src/shop.ts': ngModule(
    'Shop',
    'declarations: [Home], imports: [Tip]',
    'Home from ./home',
    'Tip from kit',
  ),
  'src/card.ts': component('Card', `template: '', styleUrl: './card.css'`),
  'src/card.css': 'p { top: 0 }',
};
const ANIMATIONS = {
  'node_modules/@angular/animations/index.d.ts': 'export interface AnimationEvent {}',
};
const MODULES = ['src/card.ts', 'src/home.ts', 'src/shop.ts'];

const tsconfigWith = (more: object = {}) => {
  const { compilerOptions, angularCompilerOptions } = LIGHT.tsconfig;
  const paths = { ...compilerOptions.paths, kit: ['./dist/kit'] };
  const options = { ...compilerOptions, paths, ...more };
  return JSON.stringify({ compilerOptions: options, angularCompilerOptions, include: ['src'] });
};

/** Each `compile` is that of a new process. `depth` puts folders between it and its packages. */
async function workspace(dir = join(scratchFolder(), 'cache'), depth = '') {
  const top = scratchProject();
  const root = join(top, depth);
  writeFiles(top, ANIMATIONS);
  writeFiles(root, { ...LIGHT.sources, ...APP, 'angular.json': '{}', [TSCONFIG]: tsconfigWith() });
  await settle();
  const start = () => new CachedCli(cliApi, dir, {});
  const host = hostFor(root, {});
  async function compile(tsconfig = join(root, TSCONFIG)) {
    const cli = start();
    return cli.compile(tsconfig, host).finally(() => cli.close());
  }
  return { root, dir, host, start, compile };
}

afterEach(() => jest.restoreAllMocks());

const ALL_HITS = { ok: true, compiled: [], checked: [], reused: expect.arrayContaining(MODULES) };

it('has hits for a tsconfig under a new name, and for one that is named from the current folder', async () => {
  const { root, compile } = await workspace();
  expect((await compile()).report.compiled.sort()).toEqual(MODULES);
  const renamed = join(root, 'tsconfig.generated.1234.json');
  renameSync(join(root, TSCONFIG), renamed);
  expect((await compile(renamed)).report).toMatchObject(ALL_HITS);
  expect((await compile(relative('.', renamed))).report).toMatchObject(ALL_HITS);
});

it('checks nothing in a clone at another depth, of an app that imports a library from dist', async () => {
  const first = await workspace();
  const cwd = jest.spyOn(process, 'cwd').mockReturnValue(first.root);
  await first.compile();
  const clone = await workspace(first.dir, 'deeper/down');
  cwd.mockReturnValue(clone.root);
  expect((await clone.compile()).report).toMatchObject(ALL_HITS);
});

it('names the option that makes it compile everything', async () => {
  const { root, compile } = await workspace();
  await compile();
  writeFiles(root, { [TSCONFIG]: tsconfigWith({ noImplicitOverride: true }) });
  const { lines } = await compile();
  expect(lines).toEqual([
    expect.stringMatching(/as the compiler options changed: `noImplicitOverride`$/),
  ]);
});

describe('a build that is begun ahead', () => {
  async function secondRun() {
    const made = await workspace();
    const { root, host, start } = made;
    const run = async (meanwhile = () => undefined) => {
      const cli = start().beginAhead(root, 'build');
      // Long enough for it to read the files.
      await sleep(300);
      meanwhile();
      return cli.compile(join(root, TSCONFIG), host).finally(() => cli.close());
    };
    await run();
    return { ...made, run };
  }

  it('is taken up, and sees what a builder writes in the meantime', async () => {
    const { root, run } = await secondRun();
    const build = jest.spyOn(Builder.prototype, 'build');
    expect((await run()).report).toMatchObject(ALL_HITS);
    expect(build).toHaveBeenCalledTimes(1);

    const { files } = await run(() =>
      writeFiles(root, { 'src/card.ts': component('Late', `template: ''`) }),
    );
    expect(files.map((it) => it.contents).join()).toContain('class Late');
    const stricter = tsconfigWith({ noImplicitOverride: true });
    const { report } = await run(() => writeFiles(root, { [TSCONFIG]: stricter }));
    expect(report.checked.sort()).toEqual(MODULES);
  });

  it('ends with the session if the CLI never asks for it', async () => {
    const { root, start } = await secondRun();
    const cli = start().beginAhead(root, 'build');
    await sleep(300);
    await expect(cli.close()).resolves.toBeUndefined();
  });
});

it('tries a build again in which a file vanishes', async () => {
  const { root, host, start } = await workspace();
  const cli = start();
  const transformStylesheet = jest.fn(host.transformStylesheet).mockImplementationOnce(async () => {
    for (const name of ['src/card.ts', 'src/card.css']) rmSync(join(root, name));
    throw new Error('ENOENT');
  });
  const { report } = await cli.compile(join(root, TSCONFIG), { ...host, transformStylesheet });
  await cli.close();
  expect([report.ok, [...report.compiled, ...report.reused].sort()]).toEqual([
    true,
    MODULES.slice(1),
  ]);
});

it('hands the CLI a sheet in UTF-16 as the CLI reads it', async () => {
  const { root, compile } = await workspace();
  writeFiles(root, { 'src/card.css': Buffer.from('\uFEFFp { top: 7px }', 'utf16le') });
  expect((await compile()).files.map((it) => it.contents).join()).toContain('top: 7px');
});

it('replaces a wrong record when it is told to mend', async () => {
  const { root, dir, host, start, compile } = await workspace();
  const { files } = await compile();
  await forge(dir, (json) => json.replace('class Card', 'class Wrong'));
  const cli = start();
  expect((await cli.compile(join(root, TSCONFIG), host)).files).not.toEqual(files);
  await cli.mend();
  await cli.close();
  expect(await compile()).toMatchObject({ files, report: ALL_HITS });
});
