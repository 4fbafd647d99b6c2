import type { Origin } from './piece';

const manifest = (name: string, more: object = {}) =>
  JSON.stringify({ name, version: '1.0.0', ...more });

/** Types whose name in a declaration file, or whose very identity, depends on the whole program. */
export const PACKAGE_ORIGINS: Record<string, Origin> = {
  'type that a stranger re-exports': ({ turn }) => ({
    main: `import type { Item } from './#-deep/er/item';\nexport declare function f#(): Item;`,
    files: {
      '#-deep/er/item.ts': 'export interface Item { x: number }',
      '#-stranger.ts': turn(
        `export * from './#-deep/er/item';`,
        'export {};',
        `export type { Item as Renamed } from './#-deep/er/item';`,
      ),
    },
    read: 'f#()',
  }),
  'type behind the exports of a package': ({ turn, leaf }) => ({
    main: `export { make as f# } from 'lib-#';`,
    files: {
      'node_modules/lib-#/package.json': manifest('lib-#', {
        exports: {
          '.': './index.d.ts',
          ...turn(
            { './item': './src/item.d.ts' },
            { './model': './src/item.d.ts' },
            { './*': './src/*.d.ts' },
            {},
          ),
        },
      }),
      'node_modules/lib-#/index.d.ts': `import { Item } from './src/item';\nexport declare function make(): Item;`,
      'node_modules/lib-#/src/item.d.ts': `export interface Item { x: ${leaf().type} }`,
    },
    read: 'f#()',
  }),
  'entry of a package that a stranger loads': ({ turn }) => ({
    main: `export { make as f# } from 'lib-#/tools';`,
    files: {
      'node_modules/lib-#/package.json': manifest('lib-#'),
      'node_modules/lib-#/index.d.ts': `export * from './internal/item';`,
      'node_modules/lib-#/tools.d.ts': `import { Item } from './internal/item';\nexport declare function make(): Item;`,
      'node_modules/lib-#/internal/item.d.ts': 'export interface Item { x: number }',
      '#-stranger.ts': turn(`export type { Item } from 'lib-#';`, 'export {};'),
    },
    read: 'f#()',
  }),
  'conditions of a package': ({ turn, leaf }) => ({
    main: `export { x as v# } from 'lib-#';`,
    files: {
      'node_modules/lib-#/package.json': manifest('lib-#', {
        exports: { types: turn('./one.d.ts', './two.d.ts') },
      }),
      'node_modules/lib-#/one.d.ts': `export declare const x: ${leaf().type};`,
      'node_modules/lib-#/two.d.ts': 'export declare const x: Date;',
    },
    read: 'v#',
  }),
  'twin packages': ({ turn, leaf }) => ({
    main: `export { x as v# } from 'lib-#';`,
    files: {
      'node_modules/twin-#/package.json': manifest('twin-#'),
      'node_modules/twin-#/index.d.ts': `export declare const x: ${leaf().type};`,
      'node_modules/lib-#/package.json': manifest('lib-#'),
      'node_modules/lib-#/index.d.ts': `export * from 'twin-#';`,
      'node_modules/lib-#/node_modules/twin-#/package.json': manifest('twin-#', {
        version: turn('1.0.0', '2.0.0'),
      }),
      'node_modules/lib-#/node_modules/twin-#/index.d.ts': 'export declare const x: Date;',
      '#-early.ts': turn(`export { x } from 'twin-#';`, 'export {};'),
    },
    read: 'v#',
  }),
  'linked package': ({ turn, leaf }) => ({
    main: `export { x as v# } from '${turn('lib-#', './libs/#-one')}';`,
    files: {
      'libs/#-one/index.ts': `export * from './value';`,
      'libs/#-one/value.ts': `export let x = ${leaf().value};`,
      'libs/#-two/index.ts': 'export let x = [1];',
    },
    links: { 'node_modules/lib-#': turn('libs/#-one', 'libs/#-two') },
    read: 'v#',
  }),
};
