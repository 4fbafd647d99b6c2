import { show } from 'angular-build-cache/internal';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type TypeScript from 'typescript';
import { decode } from '../decode';
import { FlatPackages, PACKAGES } from './flat-packages';

const REQUIRED = ['@angular/core', '@angular/common', '@angular/platform-browser', 'rxjs'];
const IF_INSTALLED = ['@angular/forms', '@angular/router', 'tslib'];

/** Entry points that an app in a page has no use for. `--types` can still name one. */
const LEFT_OUT = /\*|\.json$|\/(testing|upgrade|animations|schematics|primitives)(\/|$)/;

export interface Typings {
  /** Path from the root, and text. Sorted, so that the same packages give the same assets. */
  readonly texts: [string, string][];
  /** What built code can import. */
  readonly specifiers: string[];
}

/**
 * Collects each file that TypeScript reads for a program which imports all the packages. A build in
 * the browser then gets the answers that one in Node gets, and so can use its records.
 */
export function collectTypings(app: string, further: readonly string[]): Typings {
  const require = createRequire(import.meta.url);
  const ts = require('typescript') as typeof TypeScript;
  const packages = new FlatPackages(app);
  const options: TypeScript.CompilerOptions = {
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    noLib: true,
    types: [],
  };
  const host = hostOver(packages, ts);
  const typingsOf = (specifier: string): string | undefined => {
    const found = ts.resolveModuleName(specifier, '/index.ts', options, host).resolvedModule;
    return found?.extension.endsWith('ts') ? found.resolvedFileName : undefined;
  };

  const entries = new Map<string, string>();
  for (const name of [...REQUIRED, ...IF_INSTALLED, ...further]) {
    const found = entryPointsOf(name, packages).filter(typingsOf);
    for (const specifier of found) entries.set(specifier, typingsOf(specifier)!);
    if (found.length > 0 || (IF_INSTALLED.includes(name) && !further.includes(name))) continue;
    throw new Error(
      `angular-build-cache: found no typings for ${show(name)} from ${app}. Install it, or its @types package, and run the command in the app's folder.`,
    );
  }
  ts.createProgram([...entries.values()], options, host);

  const texts = [...packages.read, ...standardLibrary(dirname(require.resolve('typescript')))];
  return {
    texts: [...new Map(texts)]
      .map(([path, text]): [string, string] => [path.slice(1), text])
      .sort(([a], [b]) => (a < b ? -1 : 1)),
    specifiers: [...entries.keys()],
  };
}

/** For a package, all that it exports; for a path into one, that alone. */
function entryPointsOf(name: string, packages: FlatPackages): string[] {
  if (/^[./]/.test(name)) return [];
  const isPackage = /^(@[^/]+\/)?[^/]+$/.test(name);
  const manifest = isPackage ? packages.textOf(`${PACKAGES}/${name}/package.json`) : undefined;
  const { exports } = JSON.parse(manifest ?? '{}') as { exports?: object | string };
  const subpaths = Object.keys(exports ?? {}).filter((key) => key.startsWith('./'));
  return [name, ...subpaths.filter((key) => !LEFT_OUT.test(key)).map((key) => name + key.slice(1))];
}

function hostOver(packages: FlatPackages, ts: typeof TypeScript): TypeScript.CompilerHost {
  return {
    fileExists: (path) => packages.isFile(path),
    readFile: (path) => packages.textOf(path),
    getSourceFile(path, how) {
      const text = packages.textOf(path);
      return text === undefined ? undefined : ts.createSourceFile(path, text, how);
    },
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    getCurrentDirectory: () => '/',
    getDefaultLibFileName: () => 'lib.d.ts',
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\n',
    writeFile: () => undefined,
  };
}

/** All of it, since each build has its own `target` and `lib`. */
function standardLibrary(directory: string): [string, string][] {
  return readdirSync(directory)
    .filter((name) => /^lib\.(.+\.)?d\.ts$/.test(name))
    .map((name) => [
      `${PACKAGES}/typescript/lib/${name}`,
      decode(readFileSync(join(directory, name))).text,
    ]);
}
