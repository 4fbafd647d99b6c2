import * as esbuild from 'esbuild';
import { createRequire } from 'node:module';
import { join, relative, resolve } from 'node:path';
import { BundleCache } from '../../node/src/ng/bundler/bundle-cache';
import type { ApplicationOptions, BuiltFile } from '../../node/src/ng/internals/shapes';
import type { Stages } from './stages';

/** As the CLI has them for a browser, or for a sheet. */
const optionsFor = (root: string, entry: string): esbuild.BuildOptions => ({
  ...{ absWorkingDir: root, outdir: root, entryPoints: [join(root, entry)] },
  ...{ bundle: true, write: false, metafile: true, logLevel: 'silent' },
  ...(entry.endsWith('.css')
    ? {
        mainFields: ['style'],
        conditions: ['style'],
        resolveExtensions: [],
        external: ['/assets/*'],
        loader: { '.png': 'file' },
      }
    : {
        ...{ format: 'esm', splitting: true, tsconfig: join(root, 'tsconfig.json') },
        mainFields: ['es2020', 'browser', 'module', 'main'],
        resolveExtensions: ['.ts', '.tsx', '.mjs', '.js', '.cjs'],
      }),
});

export const applicationAt = (root: string, more: object = {}): ApplicationOptions => ({
  ...{ workspaceRoot: root, tsconfig: join(root, 'tsconfig.json'), sourcemapOptions: {} },
  i18nOptions: { sourceLocale: 'en', inlineLocales: new Set(), locales: {} },
  ...more,
});

const attempt = (options: esbuild.BuildOptions) => esbuild.build(options).catch((it) => it);

/** All that the CLI takes from a result, without the path of the checkout. */
const gistOf = (
  root: string,
  { outputFiles = [], metafile, warnings, errors }: Record<string, never>,
) =>
  JSON.parse(
    JSON.stringify({
      files: outputFiles.map(({ path, contents }: BuiltFile) => [
        relative(root, path),
        Buffer.from(contents).toString('latin1'),
      ]),
      ...{ metafile, warnings, errors },
    }),
  );

export const plainBundle = async (root: string, entry: string, more: esbuild.BuildOptions = {}) =>
  gistOf(root, await attempt({ ...optionsFor(root, entry), ...more }));

/** Bundles through the cache. `meanwhile` runs when esbuild has read its files. */
export function cachedBundle(
  stages: Stages,
  entry: string,
  more: esbuild.BuildOptions = {},
  meanwhile = async () => undefined,
) {
  const { root } = stages;
  const options = { ...optionsFor(root, entry), ...more };
  return stages.build(async (records) => {
    const cache = new BundleCache({
      ...{ application: applicationAt(root), stages: records, lull: Promise.resolve() },
      ...{ convert: (file) => file, isAlone: () => true, compiledCode: () => undefined },
      require: createRequire(resolve('package.json')),
      watchPostcss: () => undefined,
    });
    const { adapt, bundle } = entry.endsWith('.css')
      ? cache.forStyles(options)
      : cache.forScripts(options);
    const { result, watchFiles } = await bundle(() => attempt(adapt(options)).finally(meanwhile));
    return { gist: gistOf(root, result as never), isHit: !!watchFiles };
  });
}
