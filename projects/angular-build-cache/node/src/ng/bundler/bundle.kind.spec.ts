import fc from 'fast-check';
import { randomBytes } from 'node:crypto';
import { readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachedBundle, plainBundle } from '../../../../testing/cli/bundling';
import { Stages } from '../../../../testing/cli/stages';
import { scratchFolder, settle, writeFiles } from '../../../../testing/disk/scratch';
import { serve } from '../../../../testing/servers/loopback';
import { quickStoreAt } from '../../../../testing/servers/remote';
import { Shelf } from '../../../../testing/servers/shelf';
import { forge, storedValues } from '../../../../testing/stores/stored-values';

type Files = Record<string, string | Uint8Array>;

const json = JSON.stringify;
const logs = (text: string) => `console.log('${text}');`;
const mapOf = (source: string) =>
  json({ version: 3, sources: [source], names: [], mappings: 'AAAA' });
const tsconfig = (paths: object) => json({ compilerOptions: { paths } });

const FILES: Files = {
  'package.json': json({ imports: { '#own': 'hidden' } }),
  'tsconfig.json': json({ extends: './config/base' }),
  'config/base.json': tsconfig({ '@app/*': ['../first/*', '../second/*'] }),
  'src/main.ts': `import './near'; import './folder'; import './typed.js'; import '@app/mapped'; import '#own';
import 'kit'; import 'kit/part'; import 'old'; import { unused } from 'pure';
for (const name of ['a']) import(\`./texts/\${name}.js\`);
try { require('optional'); } catch {}
export { unused };`,
  'src/near.js': `${logs('near')}\n//# sourceMappingURL=near.js.map`,
  'src/near.js.map': mapOf('near.src'),
  'src/near.src': 'source',
  'src/folder/index.js': logs('index'),
  'src/typed.ts': logs('typed'),
  'src/texts/a.js': logs('a'),
  'second/mapped.ts': logs('second'),
  'node_modules/hidden/index.js': logs('hidden'),
  'node_modules/kit/package.json': json({ es2020: 'new.js', main: 'main.js', style: 'kit.css' }),
  'node_modules/kit/main.js': logs('kit'),
  'node_modules/kit/kit.css': 'b { top: 0 }',
  'node_modules/kit/part/index.js': logs('part'),
  'node_modules/old/package.json': json({ browser: { fs: false, './a.js': './b.js' } }),
  'node_modules/old/index.js': `require('fs'); require('./a.js');`,
  'node_modules/old/a.js': logs('a'),
  'node_modules/old/b.js': logs('b'),
  'node_modules/pure/index.js': `import './effect.js'; export const unused = 1;`,
  'node_modules/pure/effect.js': logs('effect'),
  'src/sheet.css': `@import 'kit'; @import 'local.css'; p { background: url(./dot.png), url(/assets/a.png) }`,
  'src/local.css': 'i { top: 0 }',
  'src/dot.png': Uint8Array.of(0xff, 1),
};

/** Each changes the bundle of the script. */
const SCRIPT_EDITS: [string, Files][] = [
  ['an edited file', { 'src/near.js': logs('edited') }],
  ['a file with an ending that is tried first', { 'src/near.ts': logs('first') }],
  ['a file in front of a folder', { 'src/folder.js': logs('file') }],
  ['another index', { 'src/folder/index.ts': logs('other') }],
  ['a manifest in a folder', { 'src/folder/package.json': json({ main: '../typed.ts' }) }],
  ['a script in the place of TypeScript', { 'src/typed.js': logs('script') }],
  ['a file that a pattern matches', { 'src/texts/deep/b.js': logs('b') }],
  ['a file at an earlier mapped path', { 'first/mapped.ts': logs('first') }],
  [
    'a mapping in a base of the tsconfig',
    { 'config/base.json': tsconfig({ '@app/*': ['../second/*'], kit: ['../src/near.js'] }) },
  ],
  ['a nearer package', { 'src/node_modules/kit/index.js': logs('nearer') }],
  ['a file in the place of a package', { 'node_modules/kit.js': logs('file') }],
  ['the file of an earlier main field', { 'node_modules/kit/new.js': logs('new') }],
  ['a file in front of a folder in a package', { 'node_modules/kit/part.js': logs('file') }],
  ['a package that was optional', { 'node_modules/optional/index.js': logs('optional') }],
  [
    'a file in the place of the package behind an import map',
    { 'node_modules/hidden.js': logs('file') },
  ],
  [
    'a new manifest with side effects',
    { 'node_modules/pure/package.json': json({ sideEffects: false }) },
  ],
  ['a browser field', { 'node_modules/old/package.json': json({ browser: { fs: false } }) }],
  ['the source map of an input', { 'src/near.js.map': mapOf('other.src') }],
  ['a source that a map names', { 'src/near.src': 'edited' }],
];
const SHEET_EDITS: [string, Files][] = [
  ['an image that differs in a byte that is no UTF-8', { 'src/dot.png': Uint8Array.of(0xfe, 1) }],
  ['a file in the place of a package', { 'src/kit': 'u { top: 0 }' }],
  ['a tsconfig that comes by', { 'src/tsconfig.json': tsconfig({ kit: ['./local.css'] }) }],
];
const [SCRIPT, SHEET] = ['src/main.ts', 'src/sheet.css'];
const MAPS = { sourcemap: true };

/** Each `bundle` is that of a new process. */
async function checkout(more: Files = {}, dir = scratchFolder(), place = 'app') {
  const root = join(scratchFolder(), place);
  const write = (files: Files) => (writeFiles(root, files), settle());
  await write({ ...FILES, ...more });
  const stages = new Stages(root, dir);
  const bundle = (entry = SCRIPT) => {
    const cwd = jest.spyOn(process, 'cwd').mockReturnValue(root);
    return cachedBundle(stages, entry, MAPS).finally(() => cwd.mockRestore());
  };
  return {
    root,
    dir,
    stages,
    write,
    bundle,
    plain: (entry = SCRIPT) => plainBundle(root, entry, MAPS),
  };
}

describe.each([
  [SCRIPT, SCRIPT_EDITS],
  [SHEET, SHEET_EDITS],
])('the bundle of %s', (entry, edits) => {
  it('serves a checkout at another depth, and a commit that it has no part in', async () => {
    const first = await checkout();
    expect((await first.bundle(entry)).gist.errors).toEqual([]);
    const commit = {
      'package.json': json({
        version: '2.0.0',
        dependencies: { new: '1' },
        imports: { '#own': 'hidden' },
      }),
      'src/near.spec.ts': '',
      'node_modules/new/index.js': '',
      'README.md': '',
    };
    const second = await checkout(commit, first.dir, 'deeper/down');
    expect(await second.bundle(entry)).toEqual({ isHit: true, gist: await second.plain(entry) });
  });

  it.each(edits)('sees %s', async (_, edit) => {
    const { write, bundle, plain } = await checkout();
    const { gist: before } = await bundle(entry);
    await write(edit);
    const { gist } = await bundle(entry);
    expect(gist).toEqual(await plain(entry));
    expect(gist).not.toEqual(before);
  });
});

it('equals that of esbuild while those edits are made and undone in any order', async () => {
  const steps = fc.array(fc.constantFrom(...SCRIPT_EDITS.map(([, it]) => it)), { minLength: 8 });
  const property = fc.asyncProperty(steps, async (edits) => {
    const { root, write, bundle, plain } = await checkout();
    const made = new Set<Files>();
    for (const edit of [...edits, ...edits.slice(0, 3)]) {
      const [path] = Object.keys(edit);
      if (!made.delete(edit)) await write((made.add(edit), edit));
      else if (path in FILES) await write({ [path]: FILES[path] });
      else await write((rmSync(join(root, path)), {}));
      expect((await bundle()).gist).toEqual(await plain());
    }
  });
  await fc.assert(property, { seed: 2026, numRuns: 4 });
});

it('sees a link that leads elsewhere', async () => {
  const { root, write, bundle } = await checkout({
    'a/index.js': logs('same'),
    'b/index.js': logs('same'),
  });
  for (const target of ['a', 'b']) {
    rmSync(join(root, 'node_modules/hidden'), { recursive: true });
    symlinkSync(join(root, target), join(root, 'node_modules/hidden'), 'junction');
    await write({});
    expect((await bundle()).gist.metafile.inputs).toHaveProperty([`${target}/index.js`]);
  }
});

it.each<[string, (root: string) => void]>([
  ['saved', (root) => writeFiles(root, { 'src/near.js': logs('late') })],
  ['deleted', (root) => rmSync(join(root, 'src/near.js'))],
  ['put in the way', (root) => writeFiles(root, { 'src/near.ts': logs('late') })],
  ['put into the root', (root) => writeFiles(root, { 'first/mapped.ts': logs('late') })],
])('has no record if a file is %s after esbuild has read it', async (_, change) => {
  const { root, stages, bundle, plain } = await checkout();
  await cachedBundle(stages, SCRIPT, MAPS, async () => change(root));
  expect(stages.reasons()).toEqual([expect.stringMatching(/during the build$/)]);
  await settle();
  expect((await bundle()).gist).toEqual(await plain());
});

it('says which file it could not vouch for', async () => {
  const { stages, bundle } = await checkout({
    'src/near.js': `import '../../outside.js';`,
    '../outside.js': '',
  });
  await bundle();
  expect(stages.reasons()).toEqual([
    expect.stringMatching(/`\.\.\/outside\.js`, which lies outside/),
  ]);
});

it.each([
  ['writes outside the output folder', '"path":"main.js"', '"path":"../main.js"'],
  ['has a file watched outside the project', '"watched":[', '$&"../secret",'],
  [
    'names an input outside the project',
    '\\"src/near.js\\":{\\"bytesInOutput',
    '\\"../node_modules_/a/b.js\\":{\\"bytesInOutput',
  ],
  ['has no metafile', 'metafile {', 'other {'],
])('takes a record that %s for a miss', async (_, from, to) => {
  const { dir, bundle } = await checkout();
  const miss = await bundle();
  await forge(dir, (text) => text.replaceAll(from, to));
  expect(await bundle()).toEqual(miss);
  expect((await bundle()).isHit).toBe(true);
});

it('finds a wrong record when it verifies, and replaces it', async () => {
  const { dir, stages, bundle } = await checkout();
  const { gist } = await bundle();
  await forge(dir, (text) => text.replace('console.log', 'console.warn'));
  expect((await bundle()).gist).not.toEqual(gist);
  stages.verify = true;
  await bundle();
  expect(stages.records.differences).toEqual(['the bundle record of src/main.ts differs']);
  stages.verify = false;
  expect(await bundle()).toEqual({ gist, isHit: true });
});

describe('large files', () => {
  const large = () => logs(randomBytes(20_000).toString('hex'));
  const LARGE = { 'src/large.ts': `import('./lazy'); ${large()}`, 'src/lazy.ts': large() };
  const valuesIn = (dir: string) => readdirSync(dir).filter((name) => name.endsWith('.pack'));
  const blobsIn = (dir: string) => valuesIn(dir).length - 1;
  const bundleIn = (stages: Stages) => cachedBundle(stages, 'src/large.ts');

  it('are shared between bundles, and go with the last bundle that has them', async () => {
    const { dir, stages, write } = await checkout(LARGE);
    const counts = [];
    for (let commit = 0; commit < 4; commit++) {
      await bundleIn(stages);
      counts.push(blobsIn(dir));
      await write({ 'src/large.ts': `import('./lazy'); ${large()}` });
    }
    expect(counts).toEqual([2, 3, 3, 3]);
  });

  it.each([
    ['lost', (path: string) => rmSync(path)],
    ['damaged', (path: string) => writeFileSync(path, 'damaged')],
  ])('are made again once they are %s', async (_, spoil) => {
    const { dir, stages } = await checkout(LARGE);
    const { gist } = await bundleIn(stages);
    const packs = await storedValues(dir);
    for (const name of valuesIn(dir)) if (!packs.has(name.split('.')[0])) spoil(join(dir, name));
    expect([await bundleIn(stages), await bundleIn(stages)]).toEqual([
      { gist, isHit: false },
      { gist, isHit: true },
    ]);
  });

  it.each([
    ['go to a server if making them took longer than moving them', 1e6, true],
    ['stay here otherwise', 0, false],
  ])('%s', async (_, milliseconds, isShared) => {
    const url = await serve(new Shelf().listener);
    const [writer, reader] = [await checkout(LARGE), await checkout(LARGE)];
    const now = jest.spyOn(performance, 'now').mockReturnValue(0);
    const writing = new Stages(writer.root, [writer.dir, quickStoreAt(url)]);
    await cachedBundle(
      writing,
      'src/large.ts',
      {},
      async () => void now.mockReturnValue(milliseconds),
    );
    now.mockRestore();
    const { isHit } = await bundleIn(new Stages(reader.root, [reader.dir, quickStoreAt(url)]));
    expect([isHit, (await bundleIn(reader.stages)).isHit]).toEqual([isShared, true]);
  });
});
