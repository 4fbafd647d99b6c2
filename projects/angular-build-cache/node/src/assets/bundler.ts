import { messageOf } from 'angular-build-cache/internal';
import type { Plugin } from 'esbuild';
import { createRequire } from 'node:module';
import { supportedVersionOf } from '../compiler/peers';

/** Bundles the source of an entry into one plain script. Its imports start from the current folder. */
export type Bundle = (entry: string, plugins: Plugin[]) => Promise<string>;

export async function loadBundler(): Promise<Bundle> {
  supportedVersionOf('esbuild', 'the assets command');
  const { build } = await import('esbuild');
  return async (contents, plugins) => {
    try {
      const { outputFiles } = await build({
        stdin: { contents, resolveDir: process.cwd() },
        bundle: true,
        format: 'iife',
        platform: 'browser',
        target: 'es2022',
        // rxjs gives ES5 without these.
        conditions: ['es2020', 'es2015', 'module'],
        minify: true,
        define: { 'import.meta.url': 'location.href' },
        // The app's `paths` are for its own sources.
        tsconfigRaw: {},
        plugins: [thisPackage(), ...plugins],
        write: false,
        logLevel: 'silent',
      });
      return outputFiles[0].text;
    } catch (cause) {
      const message = `angular-build-cache: could not bundle the assets: ${messageOf(cause)}`;
      throw new Error(message, { cause });
    }
  };
}

/** Puts a stand-in in place of the packages that are imported but never used. */
export function leaveOut(isUnused: (specifier: string) => boolean): Plugin {
  return {
    name: 'leave-out',
    setup(build) {
      build.onResolve({ filter: /^[^./]/ }, ({ path }) =>
        isUnused(path) ? { path: 'unused', namespace: 'absent' } : undefined,
      );
      // CommonJS, so that any name can be imported. Each file of the compiler calls createRequire.
      build.onLoad({ filter: /^/, namespace: 'absent' }, () => ({
        contents: 'exports.createRequire = () => undefined;',
      }));
    },
  };
}

/** The copy that is running, which the current folder need not lead to. */
function thisPackage(): Plugin {
  const require = createRequire(import.meta.url);
  return {
    name: 'this-package',
    setup: (build) =>
      build.onResolve({ filter: /^angular-build-cache(\/|$)/ }, ({ path }) => ({
        path: require.resolve(path),
        sideEffects: false,
      })),
  };
}
