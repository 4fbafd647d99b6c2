import type { Versions } from 'angular-build-cache/internal';
import type { Sass } from 'angular-build-cache/ngtsc';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = /* @__PURE__ */ createRequire(import.meta.url);

const ANGULAR = { supported: /^2[12]\./, wanted: '21 or 22' };
const PEERS = {
  '@angular/compiler': ANGULAR,
  '@angular/compiler-cli': ANGULAR,
  typescript: {
    supported: /^(5\.9|6\.0)\./,
    wanted: '5.9 or 6.0 with Angular 21, 6.0 with Angular 22',
  },
};

/** The folder of an installed package. Not by `require.resolve`, which its `exports` can refuse. */
export function packageDirectory(name: string): string | undefined {
  const manifest = (require.resolve.paths(name) ?? [])
    .map((packages) => join(packages, name, 'package.json'))
    .find((path) => existsSync(path));
  return manifest && dirname(manifest);
}

function versionOf(name: string): string | undefined {
  const directory = packageDirectory(name);
  if (!directory) return undefined;
  const manifest = readFileSync(join(directory, 'package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

function supportedVersionOf(name: keyof typeof PEERS): string {
  const { supported, wanted } = PEERS[name];
  const version = versionOf(name);
  if (version && supported.test(version)) return version;
  const found = version ? `version ${version} is installed` : 'it is not installed';
  throw new Error(
    `angular-build-cache: building needs the package ${name}, but ${found}. Install version ${wanted}.`,
  );
}

/** Reads the versions without loading the packages. Throws for a missing or unsupported one. */
export function installedVersions(): Versions {
  const angular = [
    supportedVersionOf('@angular/compiler-cli'),
    supportedVersionOf('@angular/compiler'),
  ];
  return {
    angular: [...new Set(angular)].join(' '),
    typescript: supportedVersionOf('typescript'),
    sass: versionOf('sass'),
  };
}

export function loadSass(
  version: string | undefined,
): { version: string; compiler: Sass } | undefined {
  return version === undefined ? undefined : { version, compiler: require('sass') as Sass };
}

export function loadCompiler(): Promise<typeof import('angular-build-cache/ngtsc')> {
  installedVersions();
  return import('angular-build-cache/ngtsc');
}
