import fc from 'fast-check';
import { rmSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { join } from 'node:path';
import { Stages } from '../../../../testing/cli/stages';
import { scratchFolder, settle, writeFiles } from '../../../../testing/disk/scratch';
import { serve } from '../../../../testing/servers/loopback';
import { answering, quickStoreAt } from '../../../../testing/servers/remote';
import { Shelf } from '../../../../testing/servers/shelf';
import { forge } from '../../../../testing/stores/stored-values';
import { NodeDisk } from '../../files/node-disk';

type Files = Record<string, string>;

const ink = (colour: string) => `$ink: ${colour};`;
const FILES = {
  'src/app.scss': `@use 'theme'; @use 'kit'; p { color: theme.$ink; top: kit.$top }`,
  'themes/_theme.scss': ink('teal'),
  alias: 'node_modules/kit/index.scss',
  'node_modules/kit/index.scss': '$top: 1px;',
  'node_modules/kit/other.scss': '$top: 2px;',
};

const WARNING = { text: '', deprecation: false, span: { url: 'x', start: { line: 1, column: 1 } } };

/** Each `compile` is that of a new process. */
async function checkout(more: Files = {}, dir = scratchFolder(), folder = 'app') {
  const root = join(scratchFolder(), folder);
  const write = (files: Files) => (writeFiles(root, files), settle());
  await write({ ...FILES, ...more });
  const compile = (around?: Parameters<Stages['sass']>[1]) =>
    new Stages(root, dir).sass('src/app.scss', around);
  return { root, dir, write, compile };
}

afterEach(() => jest.restoreAllMocks());

it('gives a checkout at another path the CSS, and its own files to watch', async () => {
  const first = await checkout();
  const miss = await first.compile();
  const second = await checkout({}, first.dir, 'deeper/down');
  const loaded = miss.loaded.map((url) => url.replace(first.root, second.root));
  expect([miss.isHit, await second.compile()]).toEqual([false, { ...miss, loaded, isHit: true }]);
});

it.each<[string, Files, string]>([
  ['an edited partial', { 'themes/_theme.scss': ink('plum') }, 'plum'],
  ['a file that comes into its way', { 'src/theme.scss': ink('plum') }, 'plum'],
  ['a package that resolves elsewhere', { alias: 'node_modules/kit/other.scss' }, '2px'],
])('sees %s', async (_, change, text) => {
  const { write, compile } = await checkout();
  await compile();
  await write(change);
  expect((await compile()).css).toContain(text);
});

it('is right after a partial was saved, deleted or restored at any moment of a compilation', async () => {
  const colour = fc.constantFrom('teal', 'plum', 'gold', undefined);
  const [root, dir] = await checkout().then((it) => [it.root, it.dir]);
  const partial = 'themes/_theme.scss';
  const save = (it: string | undefined) =>
    it ? writeFiles(root, { [partial]: ink(it) }) : rmSync(join(root, partial), { force: true });
  const property = fc.asyncProperty(colour, colour, colour, async (start, before, after) => {
    rmSync(dir, { recursive: true, force: true });
    const server = new Stages(root, dir);
    save(start);
    await settle();
    await server
      .sass('src/app.scss', async (compile) => {
        if (before !== start) save(before);
        return compile().finally(() => after !== before && save(after));
      })
      .catch((error: Error) => expect(error.message).toContain(`Can't find stylesheet`));
    for (const it of new Set([after, before, start].filter(Boolean))) {
      save(it);
      await settle();
      expect((await server.sass('src/app.scss')).css).toContain(it);
    }
  });
  await fc.assert(property, { seed: 2026, numRuns: 15 });
});

it.each([
  ['has no CSS', '"css":', '"other":'],
  ['depends on a file outside the project', '"dependencies":[', '$&["text","../secret",""],'],
  ['has loaded a file outside the project', '"loadedUrls":[', '$&"\uffff../secret",'],
  ['has loaded a file by an absolute path', '"loadedUrls":[', '$&"\uffff//secret",'],
  ['has a warning at no URL', '"warnings":[', `$&${JSON.stringify(WARNING)}`],
  ['has an import from outside the project', '\\"src/app.scss\\"', '\\"../secret\\"'],
])('takes a record that %s for a miss', async (_, from, to) => {
  const { dir, compile } = await checkout();
  const miss = await compile();
  await forge(dir, (json) => json.replaceAll(from, to));
  const spies = (['kindOf', 'textOf', 'hashOf'] as const).map((it) =>
    jest.spyOn(NodeDisk.prototype, it),
  );
  expect(await compile()).toEqual(miss);
  expect(spies.flatMap(({ mock }) => mock.calls).join()).not.toContain('secret');
});

it('repeats a warning with the path of this checkout', async () => {
  const warning = { 'themes/_theme.scss': `@warn 'Faded'; ${ink('teal')}` };
  const first = await checkout(warning);
  const second = await checkout(warning, first.dir);
  const inFolder = (root: string) => jest.spyOn(process, 'cwd').mockReturnValue(root);
  inFolder(first.root);
  const { logged } = await first.compile();
  inFolder(second.root);
  const hit = await second.compile();
  const warningIn = (root: string) => `Faded ${root}/src/app.scss 1:1\nsrc${first.root}/a.scss 2:1`;
  expect(logged).toEqual([warningIn(first.root)]);
  expect(hit).toMatchObject({
    isHit: true,
    logged: [warningIn(second.root)],
  });
});

it.each(['@debug 1', '$a: random(9)', '$a: string.unique-id()'])(
  'has no record for a sheet that loads %s, which is not the same twice',
  async (rule) => {
    const quiet = `@use 'sass:string'; $top: 1px; @if false { ${rule}; }`;
    const { compile } = await checkout({ 'node_modules/kit/index.scss': quiet });
    await compile();
    expect((await compile()).isHit).toBe(false);
  },
);

it('uses a remote store again that was down for a while', async () => {
  const { root } = await checkout();
  const shelf = new Shelf();
  let listener: RequestListener = shelf.listener;
  const url = await serve((request, response) => listener(request, response));
  await new Stages(root, quickStoreAt(url)).sass('src/app.scss');

  const server = new Stages(root, quickStoreAt(url));
  listener = answering(500);
  expect((await server.sass('src/app.scss')).isHit).toBe(false);
  expect(server.warnings).toEqual([expect.stringContaining('could not read the remote store')]);
  listener = shelf.listener;
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 30_000);
  expect((await server.sass('src/app.scss')).isHit).toBe(true);
});
