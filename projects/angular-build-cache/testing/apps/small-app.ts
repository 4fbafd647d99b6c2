import { STRICT } from '../reference/clean-build';
import { component, view } from '../stories/sources';

/** With the smallest standard library that will do, as parsing it is most of a small build. */
export const tsconfigOf = (lib: string, compilerOptions: object = {}) => ({
  ...STRICT,
  compilerOptions: { ...STRICT.compilerOptions, lib: [lib], outDir: 'out', ...compilerOptions },
});

export const APP_TSCONFIG = tsconfigOf('es2020', { rootDir: '.' });

export const badge = (members: string) =>
  component('Badge', `selector: 'app-badge', templateUrl: './badge.html'`, members);

/** A component, and another that uses it. */
export const APP = {
  'badge.ts': badge(`label = input('');`),
  'badge.html': '<b>Badge</b>\n',
  'view.ts': view('<app-badge label="New" />', 'Badge from ./badge'),
};

export const PLAIN_TSCONFIG = tsconfigOf('es5');

/** For tests that do not turn on Angular's typings, and are several times faster without them. */
export const PLAIN = {
  'rate.ts': 'export const rate = 2;\n',
  'price.ts': `import { rate } from './rate';\nexport const price = 10 * rate;\n`,
};

export const appOnDisk = () => ({ ...APP, 'tsconfig.json': JSON.stringify(APP_TSCONFIG) });

export const plainOnDisk = (compilerOptions: object = {}, more: object = {}) => ({
  ...PLAIN,
  'tsconfig.json': JSON.stringify({ ...tsconfigOf('es5', compilerOptions), ...more }),
});
