import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { mainOf, QUICK, shop, tsconfigOf } from './apps';
import {
  assertAlike,
  assertHas,
  CACHED,
  copyBuilder,
  type Files,
  inWorkspace,
  PLAIN,
  SETTLING_MILLISECONDS,
  type Workspace,
} from './workspace';

const EXPLAIN = { ANGULAR_BUILD_CACHE_EXPLAIN: '1' };

/** The stages that did some work in the last build. */
const missesOf = (workspace: Workspace): string[] =>
  Object.entries(workspace.reports().at(-1)!.stages)
    .flatMap(([name, { misses }]) => (misses > 0 ? name : []))
    .sort();

const LOCALIZED: Files = {
  ...shop(
    { ...QUICK, localize: true, polyfills: ['@angular/localize/init'], styles: ['src/styles.css'] },
    { i18n: { sourceLocale: 'en-US', locales: { de: 'src/de.json', fr: ['src/fr.json'] } } },
  ),
  'src/styles.css': 'body { margin: 0 }',
  'src/app.html':
    '<h1 i18n="@@cart">Cart of {{ count() }}</h1><p i18n="@@more">More</p><app-badge />',
  'src/de.json':
    '{ "locale": "de", "translations": { "cart": "Korb mit {$INTERPOLATION}", "more": "Mehr" } }',
  'src/fr.json': '{ "locale": "fr", "translations": { "cart": "Panier de {$INTERPOLATION}" } }',
};

const pages = [0, 1, 2, 3].map((n) => `page${n}`);
/** Enough lazy chunks for Angular 22 to merge some. */
const LAZY: Files = {
  ...shop({ ...QUICK, statsJson: true, assets: [{ glob: '*', input: 'public' }] }),
  ...Object.fromEntries(
    pages.map((it) => [`src/${it}.ts`, `export { rate as ${it} } from './rate';`]),
  ),
  'src/main.ts': `${mainOf()}\nconsole.log(${pages.map((it) => `import('./${it}')`).join()});`,
  'src/types.ts': 'export interface Order { id: number }',
  'public/terms.txt': 'first',
};

const words = Array.from({ length: 40_000 }, (_, n) => `word${n * n}`);
/** Its main script starts with a package, which Brotli can begin before the bundle is there. */
const LARGE: Files = {
  ...shop(QUICK),
  'node_modules/kit/package.json': '{ "name": "kit", "type": "module" }',
  'node_modules/kit/index.js': `console.log('${words.join().slice(0, 300_000)}');`,
  'node_modules/kit/index.d.ts': 'export {};',
  'src/main.ts': `import 'kit';\nimport './old';${mainOf()}\nvoid import('./page');`,
  'src/old.ts': `console.log('old');`,
  'src/page.ts': `export const title = 'first page';`,
};

const TAILWIND_3: Files = {
  ...shop({ ...QUICK, styles: ['src/styles.css'] }),
  'tailwind.config.js': `module.exports = { content: ['./src/**/*.html'], theme: require('./theme') };`,
  'theme.js': `module.exports = { colors: { brand: '#123456' } };`,
  'src/styles.css': '@tailwind utilities;',
  'src/app.css': 'h1 { @apply text-brand }',
  'src/app.html': '<h1 class="italic">Cart</h1><app-badge />',
};

const STAMPING_PLUGIN = `module.exports = () => ({
  postcssPlugin: 'stamp',
  Declaration: (it) => void (it.value = process.env.STAMP),
});
module.exports.postcss = true;`;

export const STAGES = {
  'runs no stage for a commit to assets or types, and reports each': () =>
    inWorkspace(LAZY, async (workspace) => {
      const env = { NG_BUILD_OPTIMIZE_CHUNKS: '1' };
      await workspace.run([...CACHED, 'build'], env);
      assert.ok(
        ['bundle', 'chunks', 'sizes', 'styles'].every((it) => missesOf(workspace).includes(it)),
      );
      workspace.write({
        'public/terms.txt': 'second',
        'src/types.ts': 'export interface Order {}',
      });
      workspace.edit('angular.json', '"statsJson":true', '"statsJson":false');
      assertHas(await workspace.compare('build', { env }), 'second');
      assert.deepEqual(missesOf(workspace), ['compile']);

      workspace.edit('angular.json', '"configurations"', '"defaultConfiguration":"development",$&');
      await workspace.run([...CACHED, 'build']);
      const { project, configuration, checked } = workspace.reports()[0];
      assert.deepEqual([project, configuration, checked], ['shop', 'development', []]);
    }),

  'sees the types of a module that is also imported as text': () =>
    inWorkspace(
      {
        ...shop(QUICK),
        'tsconfig.app.json': tsconfigOf({ isolatedModules: false }),
        'src/main.ts': `${mainOf('', `// @ts-ignore\nimport text from './rate' with { loader: 'text' };`)}\nconsole.log(text);`,
      },
      async (workspace) => {
        await workspace.run([...CACHED, 'build']);
        workspace.edit('src/rate.ts', ': number', ': 1.25');
        assertHas(await workspace.run([...CACHED, 'build']), '(): 1.25');
      },
    ),

  'keeps translations in CI, and parses only a file that changed': () =>
    inWorkspace(LOCALIZED, async (workspace) => {
      const env = { CI: 'true' };
      await workspace.run([...CACHED, 'build'], env);
      const warm = await workspace.compare('build', { env });
      assertHas(warm, 'Korb mit', 'Panier de');
      assert.match(warm.messages.join('\n'), /No translation found for "more"/);
      assert.deepEqual(missesOf(workspace), []);
      workspace.edit('src/de.json', 'Korb', 'Wagen');
      assertHas(await workspace.compare('build', { env }), 'Wagen mit');
      assert.deepEqual(workspace.reports()[0].stages['translations'].misses, 1);
    }),

  'estimates transfer sizes when asked, and changes nothing else': () =>
    inWorkspace(shop(), async (workspace) => {
      const plain = await workspace.run([...PLAIN, 'build']);
      const quick = await workspace.run([...CACHED, 'build'], {
        ANGULAR_BUILD_CACHE_SIZES: 'quick',
      });
      assert.match(quick.lines[0], /ms, with quick sizes$/);
      const last = /([\d.]+) kB$/;
      const [exact, estimate] = [plain, quick].map(({ messages }) =>
        Number(last.exec(messages.find((it) => it.startsWith('main'))!)![1]),
      );
      assert.ok(
        estimate !== exact && Math.abs(estimate / exact - 1) < 0.05,
        `${estimate} for ${exact}`,
      );
      const [got, wanted] = [quick, plain].map((run) => ({
        ...run,
        messages: run.messages.map((it) => it.replace(last, '')),
      }));
      assertAlike(got, wanted);
      assertAlike(await workspace.run([...CACHED, 'build']), plain);
    }),

  'takes nothing from a guess at the bundle that proves wrong': () =>
    inWorkspace(LARGE, async (workspace) => {
      await workspace.run([...CACHED, 'build']);
      workspace.edit('src/page.ts', 'first', 'second');
      assertHas(await workspace.compare('build'), 'second page');
      workspace.remove('src/old.ts');
      workspace.edit('src/main.ts', `import './old';`, '');
      workspace.edit('node_modules/kit/index.js', 'word', 'new word');
      assertHas(await workspace.compare('build'), 'new word');
    }),

  'follows what Tailwind 3 reads, unless its configuration may read more': () =>
    inWorkspace(TAILWIND_3, async (workspace) => {
      mkdirSync(join(workspace.root, 'node_modules'));
      symlinkSync(
        resolve('node_modules/tailwindcss-3'),
        join(workspace.root, 'node_modules/tailwindcss'),
        'junction',
      );
      await workspace.run([...CACHED, 'build']);
      await workspace.run([...CACHED, 'build']);
      assert.deepEqual(missesOf(workspace), []);
      workspace.write({ 'src/new/page.html': '<p class="underline"></p>' });
      assertHas(await workspace.run([...CACHED, 'build']), 'underline');
      workspace.edit('theme.js', '#123456', '#654321');
      assertHas(await workspace.compare('build'), '101 67 33');

      const layer = (size: number) =>
        `@tailwind components; @layer components { .card { top: ${size}px } }`;
      workspace.write({ 'src/styles.css': layer(71), 'src/app.css': 'h1 { @apply card }' });
      await workspace.run([...CACHED, 'build']);
      workspace.write({ 'src/styles.css': layer(72) });
      assertHas(await workspace.run([...CACHED, 'build']), 'top:72px');
      workspace.write({ 'src/app.css': 'h2 { @apply card text-brand }' });
      assertHas(await workspace.compare('build'), 'top:72px');

      workspace.edit('theme.js', `'#654321'`, 'process.env.BRAND');
      await workspace.run([...CACHED, 'build'], { BRAND: '#010203' });
      const run = await workspace.run([...CACHED, 'build'], { BRAND: '#040506', ...EXPLAIN });
      assertHas(run, '4 5 6');
      assert.match(run.lines.join('\n'), /because the configuration of Tailwind may read more/);
    }),

  'follows Tailwind 4 into places that it does not declare': () =>
    inWorkspace(
      {
        ...shop({ ...QUICK, styles: ['src/styles.css'] }),
        '.postcssrc.json': '{ "plugins": { "@tailwindcss/postcss": {} } }',
        '.gitignore': 'dist\n.angular\nmade',
        'src/styles.css': `@import 'tailwindcss/utilities'; @source '../made/names.txt';`,
        'public/robots.txt': '',
        'made/other.txt': '',
      },
      async (workspace) => {
        await workspace.run([...CACHED, 'build']);
        await workspace.run([...CACHED, 'build']);
        assert.deepEqual(missesOf(workspace), []);
        for (const [path, name] of [
          ['public/new.html', 'underline'],
          ['made/names.txt', 'italic'],
          ['top.html', 'uppercase'],
        ]) {
          workspace.write({ [path]: `<p class="${name}">` });
          assertHas(await workspace.run([...CACHED, 'build']), `.${name}{`);
        }
      },
    ),

  'bundles the styles each time beside a PostCSS plugin that it does not know': () =>
    inWorkspace(
      {
        ...shop(QUICK),
        'stamp.js': STAMPING_PLUGIN,
        '.postcssrc.json': '{ "plugins": ["./stamp.js"] }',
      },
      async (workspace) => {
        await workspace.run([...CACHED, 'build'], { STAMP: '71px' });
        const run = await workspace.run([...CACHED, 'build'], { STAMP: '72px', ...EXPLAIN });
        assertHas(run, '72px');
        assert.match(run.lines.join('\n'), /styles: ran because the PostCSS plugin `.\/stamp.js`/);
      },
    ),

  'runs a stage of another shape as ever, and keeps the others': () =>
    inWorkspace(shop(QUICK), async (workspace) => {
      const utils = `${copyBuilder(workspace)}/src/tools/esbuild/utils.js`;
      const text = readFileSync(join(workspace.root, utils), 'utf8');
      workspace.write({ [utils]: text.replaceAll('estimatedTransferSizes', 'wireSizes') });
      await workspace.run([...CACHED, 'build']);
      const { lines } = await workspace.compare('build', { env: EXPLAIN });
      assert.match(
        lines.join('\n'),
        /sizes: ran because .* has changed its shape \(logBuildStats\)/,
      );
      const { stages } = workspace.reports()[0];
      assert.deepEqual([stages['sizes'], stages['bundle'].hits], [undefined, 1]);
    }),

  'watches what went into a sheet that it has not bundled': () =>
    inWorkspace(
      {
        ...shop({ ...QUICK, styles: ['src/styles.scss'] }),
        'src/styles.scss': `@use 'gap'; body { margin: gap.$size }`,
        'src/_gap.scss': '$size: 71px;',
        'src/app.css': `@import './base.css';`,
        'src/base.css': 'h1 { margin: 81px }',
      },
      async (workspace) => {
        await workspace.run([...CACHED, 'build']);
        const watcher = workspace.start([...CACHED, 'build', '--watch']);
        await watcher.prints(/Output location/);
        assert.equal(workspace.reports()[0].stages['styles'].misses, 0);
        for (const [path, from, to] of [
          ['src/_gap.scss', '71px', '72px'],
          ['src/base.css', '81px', '82px'],
        ]) {
          await delay(SETTLING_MILLISECONDS);
          const rebuilt = watcher.prints(/Output location/);
          workspace.edit(path, from, to);
          await rebuilt;
          await delay(SETTLING_MILLISECONDS);
          assertHas({ output: workspace.output() }, to);
        }
        // The global sheet's rebuild has a line too, though it compiles nothing.
        assert.deepEqual(
          workspace.reports().map(({ compiled }) => compiled),
          [[], [], ['src/app.ts']],
        );
      },
    ),
};
