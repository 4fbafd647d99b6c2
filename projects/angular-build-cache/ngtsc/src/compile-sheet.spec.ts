import {
  DEFAULT_LIMITS,
  type Dependency,
  InputReader,
  ReadGuard,
} from 'angular-build-cache/internal';
import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { extentOf } from '../../internal/src/build/project-extent';
import { installedVersions, loadSass } from '../../node/src/compiler/peers';
import { NodeDisk } from '../../node/src/files/node-disk';
import { nodeCodec } from '../../node/src/codec';
import { scratchFolder, writeFiles } from '../../testing/disk/scratch';
import { compileSheet } from './compile-sheet';

type Texts = Record<string, string>;

const versions = installedVersions();
const toolchain = { hash: nodeCodec.hash, loadSass: () => loadSass(versions.sass) };
const TEAL = '$c: teal;';
const WRONG = '$c: crimson;';
const INCLUDE_PATHS = ['../theme'];

const using = (url: string): Texts => ({ 'src/a.scss': `@use '${url}' as v; p { color: v.$c }` });
const kit = (manifest: object, files: Texts, folder = 'node_modules/kit'): Texts =>
  Object.fromEntries(
    Object.entries({ 'package.json': JSON.stringify(manifest), ...files }).map(([path, text]) => [
      `${folder}/${path}`,
      text,
    ]),
  );

function link(root: string, from: string, to: string): void {
  mkdirSync(dirname(join(root, from)), { recursive: true });
  rmSync(join(root, from), { force: true });
  symlinkSync(join(root, to), join(root, from));
}

function checkout(files: Texts, links: Texts = {}, folder = 'app'): string {
  const root = join(scratchFolder(), folder);
  writeFiles(root, files);
  for (const [from, to] of Object.entries(links)) link(root, from, to);
  return root;
}

function compile(root: string, sheet: Parameters<typeof compileSheet>[0] = { path: 'src/a.scss' }) {
  const { css, error, recorder } = compileSheet(
    { ...sheet, path: join(root, sheet.path) },
    { files: new NodeDisk(), toolchain, includePaths: INCLUDE_PATHS.map((it) => join(root, it)) },
  );
  return { css, error, dependencies: recorder.dependenciesFrom(join(root, 'src')) };
}

function areUnchanged(dependencies: Dependency[], root: string): boolean {
  const files = new NodeDisk();
  const styles = { includePaths: INCLUDE_PATHS };
  const { project } = new InputReader(root, DEFAULT_LIMITS).read([], { styles });
  const guard = new ReadGuard(root, files, extentOf(project));
  return !guard.changedFileAmong(dependencies, join(root, 'src'));
}

const STORE = {
  ...using('kit'),
  ...kit({}, { '_index.scss': `@forward 'tokens';` }, '../store/1/node_modules/kit'),
  ...kit({}, { '_index.scss': TEAL }, '../store/1/node_modules/tokens'),
  ...kit({}, { '_index.scss': WRONG }, 'node_modules/tokens'),
};
const STORE_LINKS = { 'node_modules/kit': '../store/1/node_modules/kit' };

const FOUND: Record<string, [files: Texts, links?: Texts]> = {
  'beside the sheet first': [{ ...using('c'), 'src/_c.scss': TEAL, '../theme/_c.scss': WRONG }],
  'a name with a space and an accent': [{ ...using('é c'), '../theme/_é c.scss': TEAL }],
  'an include path outside the root': [{ ...using('c'), '../theme/c/_index.scss': TEAL }],
  'a package before an include path': [
    { ...using('kit'), ...kit({}, { 'index.scss': TEAL }), '../theme/_kit.scss': WRONG },
  ],
  'an include path where the package is JavaScript': [
    { ...using('kit'), ...kit({ exports: './a.js' }, { 'a.js': '' }), '../theme/_kit.scss': TEAL },
  ],
  'a package of an include path': [
    {
      ...using('c'),
      '../theme/_c.scss': `@forward 'kit';`,
      ...kit({}, { 'index.scss': TEAL }, '../node_modules/kit'),
    },
  ],
  'a pkg: URL': [{ ...using('pkg:kit'), ...kit({ sass: 'a.scss' }, { 'a.scss': TEAL }) }],
  'the style field before the sass field': [
    {
      ...using('kit'),
      ...kit({ sass: 'a.scss', style: 'b.scss' }, { 'a.scss': WRONG, 'b.scss': TEAL }),
    },
  ],
  'exports as a string': [{ ...using('kit'), ...kit({ exports: './a.scss' }, { 'a.scss': TEAL }) }],
  'exports as nested conditions and a list': [
    {
      ...using('kit'),
      ...kit(
        { exports: { import: './a.js', browser: { sass: ['./a.scss'] } } },
        { 'a.scss': TEAL },
      ),
    },
  ],
  'a wildcard in the exports of a scoped package': [
    {
      ...using('@o/kit/c'),
      ...kit(
        { exports: { './*': { sass: './s/*.scss' } } },
        { 's/c.scss': TEAL },
        'node_modules/@o/kit',
      ),
    },
  ],
  'a deep path beside exports': [
    {
      ...using('kit/s/c'),
      ...kit({ exports: { './package.json': './package.json' } }, { 's/_c.scss': TEAL }),
    },
  ],
  'a linked package’s own dependency': [STORE, STORE_LINKS],
};

it.each(Object.entries(FOUND))(
  'finds %s, and its record is valid elsewhere',
  (_, [files, links]) => {
    const root = checkout(files, links);
    const { css, error, dependencies } = compile(root);
    expect(error?.messageText).toBeUndefined();
    expect(css).toContain('teal');
    expect(JSON.stringify(dependencies)).not.toContain(dirname(root));

    const other = checkout(files, links, 'deeper/down/app');
    expect(areUnchanged(dependencies, other)).toBe(true);
    writeFiles(other, { [Object.keys(files).find((path) => files[path] === TEAL)!]: WRONG });
    expect(areUnchanged(dependencies, other)).toBe(false);
  },
);

it('notices a link that leads to an equal package with other dependencies', () => {
  const second = {
    ...kit({}, { '_index.scss': `@forward 'tokens';` }, '../store/2/node_modules/kit'),
    ...kit({}, { '_index.scss': WRONG }, '../store/2/node_modules/tokens'),
  };
  const root = checkout({ ...STORE, ...second }, STORE_LINKS);
  const { dependencies } = compile(root);
  link(root, 'node_modules/kit', '../store/2/node_modules/kit');
  expect(areUnchanged(dependencies, root)).toBe(false);
});

it('gives the same record wherever a linked node_modules lies', () => {
  const linked = checkout(
    { ...using('kit'), ...kit({}, { 'index.scss': TEAL }, '../shared/kit') },
    { node_modules: '../shared' },
  );
  const plain = checkout({ ...using('kit'), ...kit({}, { 'index.scss': TEAL }) });
  expect(areUnchanged(compile(linked).dependencies, plain)).toBe(true);
});

it('loads a package once that two links lead to', () => {
  const root = checkout(
    { 'src/a.scss': `@use 'one'; @use 'two';`, 'lib/index.scss': 'p { top: 0 }' },
    { 'node_modules/one': 'lib', 'node_modules/two': 'lib' },
  );
  expect(compile(root).css.match(/top/g)).toHaveLength(1);
});

it.each(['src/c.sass', 'src/c/index.css', 'node_modules/c/index.scss', '../theme/c.scss'])(
  'notices %s getting in the way',
  (path) => {
    const root = checkout({ ...using('c'), '../theme/_c.scss': TEAL });
    const { dependencies } = compile(root);
    expect(dependencies.length).toBeLessThan(10);
    writeFiles(root, { [path]: '' });
    expect(areUnchanged(dependencies, root)).toBe(false);
  },
);

it.each<[string, Texts, RegExp]>([
  ['a path that exports hide', kit({ exports: {} }, { 'c.scss': TEAL }), /^Can't find stylesheet/],
  ['two candidates', kit({}, { 'c.scss': '', '_c.scss': '' }), /^It is not clear.*c.scss or _c/],
  ['a malformed manifest', { 'node_modules/kit/package.json': '{' }, /"kit" is malformed/],
])('reports %s', (_, files, message) => {
  expect(compile(checkout({ ...using('kit/c'), ...files })).error?.messageText).toMatch(message);
});

it('names no absolute path in a message', () => {
  const root = checkout({
    'src/a.scss': `@use 'sass:meta'; @use 'c'; @include meta.load-css('c', (c: red));`,
    'src/_c.scss': '$c: teal !default;',
  });
  expect(compile(root).error?.messageText).toMatch(/^_c.scss was already loaded/);
});

it('compiles inline styles, and reports their errors in the module', () => {
  const text = 'p { color: $nope }';
  const root = checkout({ 'src/a.ts': `const styles = '${text}';`, 'src/_c.scss': TEAL });
  const indented = { text: `@use 'c'\np\n  color: c.$c`, language: 'sass' } as const;
  expect(compile(root, { path: 'src/a.ts', inline: indented }).css).toContain('teal');

  const { error } = compile(root, { path: 'src/a.ts', inline: { text, language: 'scss' } });
  expect(error?.file?.fileName).toBe(join(root, 'src/a.ts'));
  expect(error?.file?.text.substr(error.start!, error.length)).toBe('$nope');
});
