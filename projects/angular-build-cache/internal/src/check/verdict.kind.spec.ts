import { join } from 'node:path';
import { LIGHT } from '../../../testing/apps/light-typings';
import { CachedCli } from '../../../testing/cli/cached-cli';
import { CliProject } from '../../../testing/cli/cli-project';
import type { CliMode } from '../../../testing/cli/own-compilation';
import { cliApi } from '../../../testing/cli/warm-session';
import { scratchFolder, scratchProject } from '../../../testing/disk/scratch';
import { command } from '../../../testing/processes/command';
import { declared, ngModule } from '../../../testing/stories/sources';

const tagWith = (input: string) => `import { Component, Input } from '@angular/core';
@Component({ standalone: false, selector: 'app-tag', template: '' })
export class Tag { @Input() ${input}; }`;

const SOURCES = {
  'src/tag.ts': tagWith('size = 0'),
  'src/spare.ts': declared('Spare', ''),
  // Its needless `?.` gets a warning.
  'src/home.ts': declared('Home', `<app-tag [size]="1" />{{ 'a'?.length }}`),
  'src/shop.ts': ngModule(
    'Shop',
    'declarations: [Home, Spare, Tag]',
    'Home from ./home',
    'Spare from ./spare',
    'Tag from ./tag',
  ),
};
const MODULES = Object.keys(SOURCES).sort();

function workspace() {
  const [root, dir] = [scratchProject(), join(scratchFolder(), 'cache')];
  function stateOf(sources: object, options: object) {
    const compilerOptions = { ...LIGHT.tsconfig.compilerOptions, rootDir: '.', ...options };
    return {
      sources: { ...LIGHT.sources, ...SOURCES, ...sources },
      links: {},
      tsconfig: { ...LIGHT.tsconfig, compilerOptions },
    };
  }
  const write = (sources: object, options: object) =>
    new CliProject(root, {}).write(stateOf(sources, options));
  /** Compares with the CLI's own compilation, and gives what was checked. */
  async function compile(mode: CliMode, sources: object = {}, options: object = {}) {
    const cli = new CachedCli(cliApi, dir, mode);
    const [{ faults, build }] = await new CliProject(root, mode).compare(
      stateOf(sources, options),
      [cli],
    );
    await cli.close();
    expect(faults).toEqual([]);
    return {
      checked: build!.report.checked.sort(),
      codes: build!.report.diagnostics.map((it) => it.code),
    };
  }
  async function typecheck() {
    const flags = ['-p', join(root, 'tsconfig.app.json'), '--noEmit', '--json', '--cache-dir', dir];
    const { status, stdout } = await command(['build', ...flags]);
    return { status, ...JSON.parse(stdout) };
  }
  return { write, compile, typecheck };
}

it('spares a server, source maps and the type check what a production build has checked', async () => {
  const { compile, typecheck } = workspace();
  expect(await compile({})).toEqual({ checked: MODULES, codes: ['NG8107'] });
  for (const mode of [{ maps: true, hot: true }, { server: true }])
    expect(await compile(mode)).toEqual({ checked: [], codes: ['NG8107'] });
  expect(await typecheck()).toMatchObject({
    status: 0,
    checked: [],
    diagnostics: [{ code: 'NG8107' }],
  });
});

it('does not outlast an edit to what a template matches, nor an option that checks more', async () => {
  const { compile } = workspace();
  await compile({});
  const edited = await compile({ hot: true }, { 'src/tag.ts': tagWith(`size = ''`) });
  expect(edited.codes).toContain('TS2322');
  expect(edited.checked).not.toContain('src/spare.ts');
  expect((await compile({}, {}, { noImplicitOverride: true })).checked).toEqual(MODULES);
});

const tip = (name: string, member: string) => `import { Directive, Input } from '@angular/core';
@Directive({ selector: '[tip]', exportAs: 'tip' })
export class ${name} { @Input() ${member} = ''; }`;

it.each([
  [
    'which of two templates in a file has a match',
    '<i tip [text]="\'\'"></i>',
    ['Tip', ''],
    ['', 'Tip'],
  ],
  [
    'the order of two matches',
    '<i tip #it="tip">{{ it.text }}</i>',
    ['Tip, Hint', ''],
    ['Hint, Tip', ''],
  ],
])('depends on %s', async (_, template, before, after) => {
  const { compile } = workspace();
  const sourcesWith = ([first, second]: string[]) => ({
    'src/tip.ts': tip('Tip', 'text'),
    'src/hint.ts': tip('Hint', 'other'),
    'src/pair.ts': `${declared('One', template)}\n@Component({ standalone: false, template: '<i tip></i>' }) export class Two {}`,
    'src/first.ts': ngModule(
      'First',
      `declarations: [One], imports: [${first}]`,
      'One from ./pair',
      'Tip from ./tip',
      'Hint from ./hint',
    ),
    'src/second.ts': ngModule(
      'Second',
      `declarations: [Two], imports: [${second}]`,
      'Two from ./pair',
      'Tip from ./tip',
    ),
  });
  expect((await compile({}, sourcesWith(before))).codes).toEqual(['NG8107']);
  expect((await compile({}, sourcesWith(after))).codes).toHaveLength(2);
});

it('is not taken from a type check that hides an error of emitting', async () => {
  const { write, compile, typecheck } = workspace();
  const clash = {
    'src/clash.ts':
      'export function make() { const WeakMap = 0; return [WeakMap, class { #a = 1; }]; }',
  };
  const options = { target: 'ES2021', importHelpers: false };
  write(clash, { ...options, noEmit: true });
  expect(await typecheck()).toMatchObject({ status: 0 });
  expect(await compile({}, clash, options)).toEqual({
    checked: expect.arrayContaining(['src/clash.ts']),
    codes: expect.arrayContaining(['TS18027']),
  });
});
