import { type StyleOptions, ɵcompilerFeature } from 'angular-build-cache';
import { withDiskStore } from 'angular-build-cache/node';
import { Compiler } from 'angular-build-cache/ngtsc';
import { nodeCodec } from '../../node/src/codec';
import { APP_TSCONFIG, PLAIN } from '../../testing/apps/small-app';
import { scratchFolder, scratchProject, writeFiles } from '../../testing/disk/scratch';
import { startInstance } from '../../testing/instances/instance';
import { warmApi, warmPlatform } from '../../testing/instances/warm-api';
import { cleanBuild } from '../../testing/reference/clean-build';
import { component } from '../../testing/stories/sources';
import { NgtscBackend } from './ngtsc-backend';

const root = scratchProject();
const compiler = () => warmApi.withAngularCompiler({ root });
const card = (sheet: string) => ({
  ...PLAIN,
  'card.ts': component('Card', `selector: 'app-card', template: '', styleUrl: './${sheet}'`),
});

/** `ngc` takes any style sheet as CSS, so it can be given what Sass should make. */
const outputsWith = (sheet: string, colour: string) =>
  cleanBuild(root, { ...card(sheet), [sheet]: `p b {\n  color: ${colour};\n}` }, APP_TSCONFIG)
    .outputs;

const SCSS = { ...card('card.scss'), 'card.scss': `@use 'theme';\np { b { color: theme.$ink; } }` };

const withStyles = (styles: StyleOptions) => ({ tsconfig: { ...APP_TSCONFIG, styles } });
const RED = { ...SCSS, '_theme.scss': '$ink: red;' };

afterEach(() => jest.restoreAllMocks());

it('compiles the indented syntax', async () => {
  const sources = { ...card('card.sass'), 'card.sass': '$ink: red\np\n  b\n    color: $ink\n' };
  const { outputs } = await startInstance(compiler()).build(sources);
  expect(outputs).toEqual(outputsWith('card.sass', 'red'));
});

it('tracks partials across restarts: nested, in packages, and newly in the way', async () => {
  const dir = scratchFolder();
  const build = async (partials: Record<string, string>) => {
    const { build, destroy } = startInstance(compiler(), withDiskStore({ dir }));
    return build({ ...SCSS, ...partials }).finally(destroy);
  };
  const nested = { 'theme/_index.scss': `@forward 'kit/ink';` };
  writeFiles(root, { 'node_modules/kit/_ink.scss': '$ink: red;' });
  expect((await build(nested)).outputs).toEqual(outputsWith('card.scss', 'red'));
  expect((await build({ ...nested, '_unused.scss': '' })).compiled).toEqual([]);

  writeFiles(root, { 'node_modules/kit/_ink.scss': '$ink: blue;' });
  const edited = await build(nested);
  expect(edited.outputs).toEqual(outputsWith('card.scss', 'blue'));
  expect(edited.compiled).toEqual(['card.ts']);
  expect(edited.reasons['card.ts'].file).toBe('node_modules/kit/_ink.scss');

  const shadowed = await build({ ...nested, '_theme.scss': '$ink: green;' });
  expect(shadowed.outputs).toEqual(outputsWith('card.scss', 'green'));
});

it('reports an error where it is, until it is mended', async () => {
  const { build } = startInstance(compiler());
  expect((await build(SCSS)).diagnostics).toMatchObject([{ path: 'card.scss', line: 1 }]);
  expect((await build({ ...SCSS, '_theme.scss': '\n$ink: $nope;' })).diagnostics).toMatchObject([
    { path: '_theme.scss', line: 2, column: 7, severity: 'error', message: 'Undefined variable.' },
  ]);
  expect((await build({ ...SCSS, '_theme.scss': '$ink: red;' })).ok).toBe(true);
});

it('names the package when sass is missing, and forgets that once it is installed', async () => {
  const platform = warmPlatform(root);
  const withoutSass = ɵcompilerFeature(() => ({
    ...platform,
    async prepare() {
      const { disk, versions } = await platform.prepare();
      return { disk, versions: { ...versions, sass: undefined } };
    },
    open: async (task) =>
      new Compiler({ hash: nodeCodec.hash, loadSass: () => undefined }).open(task),
  }));
  const store = withDiskStore({ dir: scratchFolder() });
  const sources = { ...SCSS, '_theme.scss': '$ink: red;' };
  const before = startInstance(withoutSass, store);
  expect((await before.build(sources)).diagnostics).toMatchObject([
    { path: 'card.scss', message: expect.stringMatching(/"sass", version 1\.70/) },
  ]);
  await before.destroy();
  expect((await startInstance(compiler(), store).build(sources)).diagnostics).toEqual([]);
});

it('compiles inline styles in the language that it is told, and tracks their partials', async () => {
  const inline = (css: string) => ({
    'card.ts': component('Card', `template: '', styles: ${JSON.stringify(css)}`),
  });
  const { build } = startInstance(compiler());
  const sources = inline(`@use 'theme'; p { b { color: theme.$ink; } }`);
  for (const colour of ['red', 'blue']) {
    const { outputs } = await build(
      { ...sources, '_theme.scss': `$ink: ${colour};` },
      withStyles({ inlineStyleLanguage: 'scss' }),
    );
    const css = inline(`p b {\n  color: ${colour};\n}`);
    expect(outputs).toEqual(cleanBuild(root, css, APP_TSCONFIG).outputs);
  }
  expect((await build(sources)).outputs).toEqual(cleanBuild(root, sources, APP_TSCONFIG).outputs);
});

it('compiles no sheet when told not to, which leaves no later build without its styles', async () => {
  const compileStyles = jest.spyOn(NgtscBackend.prototype, 'compileStyles');
  const { build } = startInstance(compiler());
  // The partial is missing.
  expect(await build(SCSS, withStyles({ compile: false }))).toMatchObject({
    ok: true,
    diagnostics: [],
  });
  expect(compileStyles).not.toHaveBeenCalled();
  expect((await build(SCSS)).ok).toBe(false);

  const full = await build(RED);
  expect([full.outputs, full.checked]).toEqual([outputsWith('card.scss', 'red'), []]);
});

it('warns once of Less, which it leaves as ngc does', async () => {
  const { build, warnings } = startInstance(compiler());
  for (const colour of ['red', 'blue']) {
    const sources = {
      ...card('card.less'),
      'card.less': `@ink: ${colour};\np { color: @ink; }`,
      'tile.ts': component('Tile', `template: '', styleUrl: './tile.less'`),
      'tile.less': '',
    };
    expect((await build(sources)).outputs).toEqual(cleanBuild(root, sources, APP_TSCONFIG).outputs);
  }
  expect(warnings()).toEqual([expect.stringContaining('Less is not compiled')]);
});

it('does not compile a sheet again for a component that is checked again', async () => {
  const compileStyles = jest.spyOn(NgtscBackend.prototype, 'compileStyles');
  const { build } = startInstance(compiler());
  await build(RED);
  const edited = await build({ ...RED, 'card.ts': `${RED['card.ts']}// Edited.` });
  expect(edited).toMatchObject({ checked: ['card.ts'], compiled: ['card.ts'] });
  expect(edited.outputs['out/card.js']).toContain('color: red');
  expect(compileStyles).toHaveBeenCalledTimes(1);
});

it('checks nothing after an edit to a partial, and compiles only if the CSS differs', async () => {
  const { build } = startInstance(compiler());
  const after = (theme: string) => build({ ...SCSS, '_theme.scss': theme });
  await after('$ink: red;');
  expect(await after('$ink: blue;')).toMatchObject({ checked: [], compiled: ['card.ts'] });
  expect(await after('$ink: blue; $unused: 1;')).toMatchObject({ checked: [], compiled: [] });
});
