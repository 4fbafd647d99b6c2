import type { Plugin } from 'esbuild';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { type Bundle, leaveOut } from './bundler';

/** The part of `@babel/core` that is used; it comes with Angular's compiler. */
interface Babel {
  transformAsync(source: string, options: object): Promise<{ code: string }>;
}

/** The script of a sandboxed frame: the loader, and each package to be run when first imported. */
export function bundleSandbox(bundle: Bundle, specifiers: readonly string[]): Promise<string> {
  const modules = specifiers
    .map((specifier) => JSON.stringify(specifier))
    .map((quoted) => `${quoted}: () => import(${quoted})`);
  // A document without a URL cannot use the History API, so the router gets a location in memory.
  const entry = `
    import { PlatformLocation } from '@angular/common';
    import { MockPlatformLocation } from '@angular/common/testing';
    import { platformBrowser } from '@angular/platform-browser';
    import { ɵserveSandbox } from 'angular-build-cache/browser';
    platformBrowser([{ provide: PlatformLocation, useValue: new MockPlatformLocation() }]);
    ɵserveSandbox(document.currentScript.port, { ${modules.join(', ')} });`;
  // The mock lies beside code that imports TestBed, and with it the whole JIT compiler.
  const wantsTesting = specifiers.some((specifier) => specifier.endsWith('/testing'));
  const withoutTestBed = leaveOut((path) => path === '@angular/core/testing' && !wantsTesting);
  return bundle(entry, [withoutTestBed, angularLinker(), missingPackagesFailLate()]);
}

/** Libraries are published half compiled. Unlinked, they would need the JIT compiler in the frame. */
function angularLinker(): Plugin {
  return {
    name: 'angular-linker',
    async setup(build) {
      const linkerPath = createRequire(import.meta.url).resolve(
        '@angular/compiler-cli/linker/babel',
      );
      const load = <T>(path: string): Promise<T> => import(pathToFileURL(path).href);
      const linker = await load<{ default: unknown }>(linkerPath);
      const babel = await load<Babel>(createRequire(linkerPath).resolve('@babel/core'));
      build.onLoad({ filter: /\.m?js$/ }, async ({ path }) => {
        const source = await readFile(path, 'utf8');
        if (!source.includes('.ɵɵngDeclare')) return undefined;
        const { code } = await babel.transformAsync(source, {
          filename: path,
          plugins: [[linker.default, { sourceMapping: false }]],
          configFile: false,
          babelrc: false,
          browserslistConfigFile: false,
          inputSourceMap: false,
          compact: true,
        });
        return { contents: code };
      });
    },
  };
}

/** A package may have only types, or a part that needs an optional peer. Only its use is an error. */
function missingPackagesFailLate(): Plugin {
  const asking = Symbol();
  return {
    name: 'missing-packages',
    setup: (build) =>
      build.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
        if (pluginData === asking) return undefined;
        const { errors } = await build.resolve(path, { kind, resolveDir, pluginData: asking });
        return errors.length > 0 ? { path, external: true } : undefined;
      }),
  };
}
