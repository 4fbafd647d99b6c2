import { show } from 'angular-build-cache/internal';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadCompiler, packageDirectory } from '../compiler/peers';
import { decode } from '../files/decode';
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
export async function collectTypings(app: string, further: readonly string[]): Promise<Typings> {
  const { readTypings } = await loadCompiler();
  const packages = new FlatPackages(app);
  const entryPoints = (name: string): string[] => entryPointsOf(name, packages);
  const specifiers = readTypings(
    packages,
    [...REQUIRED, ...IF_INSTALLED, ...further].flatMap(entryPoints),
  );
  for (const name of [...REQUIRED, ...further]) {
    if (entryPoints(name).some((specifier) => specifiers.includes(specifier))) continue;
    throw new Error(
      `angular-build-cache: found no typings for ${show(name)} from ${app}. Install it, or its @types package, and run the command in the app's folder.`,
    );
  }

  const texts = [...packages.read, ...standardLibrary()];
  return {
    texts: [...new Map(texts)]
      .map(([path, text]): [string, string] => [path.slice(1), text])
      .sort(([a], [b]) => (a < b ? -1 : 1)),
    specifiers,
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

/** All of it, since each build has its own `target` and `lib`. */
function standardLibrary(): [string, string][] {
  const directory = join(packageDirectory('typescript')!, 'lib');
  return readdirSync(directory)
    .filter((name) => /^lib\.(.+\.)?d\.ts$/.test(name))
    .map((name) => [
      `${PACKAGES}/typescript/lib/${name}`,
      decode(readFileSync(join(directory, name))),
    ]);
}
