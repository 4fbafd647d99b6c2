import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { INDEX, mainOf, QUICK, shop, tsconfigOf } from './apps';
import { CACHED, type Files, inWorkspace } from './workspace';

// Edits, from a seed, to all that a build reads besides its modules.

const SEED = process.env['NG_RANDOM_SEED'] ?? '2026';
const STEPS = Number(process.env['NG_RANDOM_STEPS'] ?? 8);
const EDITS_IN_A_STEP = 3;

interface Choice {
  files?: Files;
  options?: object;
  env?: Record<string, string>;
}

const json = JSON.stringify;
const file = (path: string, ...texts: string[]): Choice[] =>
  texts.map((text) => ({ files: { [path]: text } }));
const orNone = (choices: Choice[]): Choice[] => [{}, ...choices];
const variable = (name: string, ...values: string[]) =>
  orNone(values.map((it) => ({ env: { [name]: it } })));
const option = (name: string, ...values: unknown[]) =>
  orNone(values.map((it) => ({ options: { [name]: it } })));
const manifest = (more: object) => json({ name: 'kit', version: '1.0.0', license: 'MIT', ...more });
const german = (text: string) => json({ locale: 'de', translations: { cart: text } });

/** Each input has one of its choices at a time, and the first at the start. */
const INPUTS: Choice[][] = [
  orNone(file('public/a.txt', 'one', 'two')),
  orNone(file('public/deep/.hidden', 'x')),
  file('src/index.html', INDEX, INDEX.replace('<app-root>', '<p class="note"></p>$&')),
  file('src/logo.svg', '<svg/>', '<svg width="1"/>'),
  file('src/legacy.js', 'window.a = 1;', 'window.a = 2;'),
  file('src/de.json', german('Korb'), german('Wagen'), json({ locale: 'de', translations: {} })),
  file('themes/_theme.scss', '$gap: 1px;', '$gap: 2px;', `@warn 'Old'; $gap: 2px;`),
  orNone(file('src/_theme.scss', '$gap: 3px;')),
  orNone(file('src/notes/later.html', '<p class="underline">', '<p class="italic">')),
  orNone(file('.gitignore', 'notes')),
  orNone(file('.browserslistrc', 'chrome 110', 'safari 17')),
  orNone(file('.postcssrc.json', json({ plugins: { '@tailwindcss/postcss': {} } }))),
  file(
    'tsconfig.app.json',
    tsconfigOf(),
    tsconfigOf({ useDefineForClassFields: false }),
    tsconfigOf({ isolatedModules: false }),
  ),
  file(
    'node_modules/kit/package.json',
    ...[{}, { sideEffects: false }, { version: '2.0.0' }, { module: 'next.js' }].map(manifest),
  ),
  file('node_modules/kit/table/index.js', 'export const rate = 1;', 'exports.rate = 2;'),
  orNone(file('node_modules/kit/table.js', 'export const rate = 3;')),
  orNone(file('node_modules/kit/LICENSE', 'Free', 'Freer')),
  file('node_modules/kit/kit.css', '.note { top: 1px }', '.note { top: 2px }'),
  variable('NG_BUILD_MANGLE', '0'),
  variable('NODE_ENV', 'production'),
  variable('BROWSERSLIST', 'firefox 130'),
  variable('CI', 'true'),
  option('define', { FLAG: '1' }, { FLAG: '2' }),
  option('sourceMap', true),
  option('localize', true),
  option('baseHref', '/shop/'),
  option('deployUrl', '/static/'),
  option('subresourceIntegrity', true),
  option('budgets', [{ type: 'anyComponentStyle', maximumWarning: '1b' }]),
  option('fileReplacements', [{ replace: 'src/rate.ts', with: 'src/rate.live.ts' }]),
];

const OPTIONS = {
  ...QUICK,
  assets: [{ glob: '**/*', input: 'public' }],
  styles: ['src/styles.scss', 'src/utilities.css'],
  scripts: ['src/legacy.js'],
  polyfills: ['@angular/localize/init'],
  stylePreprocessorOptions: { includePaths: ['themes'] },
};
const FIXED: Files = {
  'public/robots.txt': '',
  'src/main.ts': `${mainOf('', `import { rate } from 'kit';\ndeclare const FLAG: number;`)}\nconsole.log(rate, FLAG);`,
  'src/rate.live.ts': 'export const rate = (): number => 2;',
  'src/app.html': '<h1 i18n="@@cart">Cart</h1><app-badge />',
  'src/app.css': 'h1 { background: url(./logo.svg) }',
  'src/styles.scss': `@use 'theme'; @use 'kit/kit.css'; body { margin: theme.$gap }`,
  'src/utilities.css': `@import 'tailwindcss/utilities' source('.');`,
  'node_modules/kit/index.d.ts': 'export declare const rate: number;',
  'node_modules/kit/index.js': `import './effect'; export { rate } from './table';`,
  'node_modules/kit/next.js': 'export const rate = 4;',
  'node_modules/kit/effect.js': `console.log('effect');`,
};

const below = (limit: number, ...label: number[]): number =>
  createHash('sha256').update(`${SEED} ${label}`).digest().readUInt32BE() % limit;

export const RANDOM_INPUTS = {
  'equals the plain build through random edits to assets, packages, settings and translations':
    () =>
      inWorkspace({}, async (workspace) => {
        const chosen = INPUTS.map(() => 0);
        let onDisk: Files = {};
        let replayed = 0;
        for (let step = 0; step <= STEPS; step++) {
          for (let edit = 0; step > 0 && edit <= below(EDITS_IN_A_STEP, step); edit++) {
            const input = below(INPUTS.length, step, edit);
            const { length } = INPUTS[input];
            chosen[input] = (chosen[input] + 1 + below(length - 1, step, edit, input)) % length;
          }
          const all = <T>(part: (choice: Choice) => T): NonNullable<T> =>
            Object.assign({}, ...INPUTS.map((choices, input) => part(choices[chosen[input]])));
          const i18n = { sourceLocale: 'en-US', locales: { de: 'src/de.json' } };
          const files = {
            ...shop({ ...OPTIONS, ...all((it) => it.options) }, { i18n }),
            ...FIXED,
            ...all((it) => it.files),
          };
          for (const path of Object.keys(onDisk)) if (!(path in files)) workspace.remove(path);
          workspace.write(
            Object.fromEntries(
              Object.entries(files).filter(([path, text]) => onDisk[path] !== text),
            ),
          );
          onDisk = files;

          const env = all((it) => it.env);
          if (step === 0) await workspace.run([...CACHED, 'build'], env);
          await workspace.compare('build', { env }).catch((cause) => {
            throw new Error(`Seed ${SEED}, step ${step}, choices ${chosen}: ${cause.message}`, {
              cause,
            });
          });
          replayed += workspace.reports()[0].stages['bundle'].hits;
        }
        assert.ok(
          replayed > STEPS,
          'Too few bundles were replayed for the comparison to show anything.',
        );
      }),
};
