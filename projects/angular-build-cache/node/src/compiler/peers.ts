import type { LoadedSass, Sass, Versions } from 'angular-build-cache/internal';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type TypeScript from 'typescript';

const require = /* @__PURE__ */ createRequire(import.meta.url);

const ANGULAR = { supported: /^2[12]\./, wanted: '21 or 22' };
const SUPPORTED_SASS = /^1\.([7-9]\d|\d{3,})\./;
const PEERS = {
  '@angular/compiler': ANGULAR,
  '@angular/compiler-cli': ANGULAR,
  typescript: {
    supported: /^(5\.9|6\.0)\./,
    wanted: '5.9 or 6.0 with Angular 21, 6.0 with Angular 22',
  },
  esbuild: { supported: /^(?!0\.(1?\d|2[0-4])\.)/, wanted: '0.25 or later' },
};

/** The folder of an installed package. Not by `require.resolve`, which its `exports` can refuse. */
export function packageDirectory(name: string, from = require): string | undefined {
  const manifest = (from.resolve.paths(name) ?? [])
    .map((packages) => join(packages, name, 'package.json'))
    .find((path) => existsSync(path));
  return manifest && dirname(manifest);
}

export function versionOf(name: string, from = require): string | undefined {
  const directory = packageDirectory(name, from);
  if (!directory) return undefined;
  const manifest = readFileSync(join(directory, 'package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

/** Throws for a missing or unsupported package, in the name of the task that needs it. */
export function supportedVersionOf(name: keyof typeof PEERS, task = 'building'): string {
  const { supported, wanted } = PEERS[name];
  const version = versionOf(name);
  if (version && supported.test(version)) return version;
  const found = version ? `version ${version} is installed` : 'it is not installed';
  throw new Error(
    `angular-build-cache: ${task} needs the package ${name}, but ${found}. Install version ${wanted}.`,
  );
}

/** Reads the versions without loading the packages. Throws for a missing or unsupported one. */
export function installedVersions(): Versions {
  const angular = [
    supportedVersionOf('@angular/compiler-cli'),
    supportedVersionOf('@angular/compiler'),
  ];
  const sass = versionOf('sass');
  return {
    angular: [...new Set(angular)].join(' '),
    typescript: supportedVersionOf('typescript'),
    // An unsupported one counts as missing: only a Sass file is told which version it needs.
    sass: sass?.match(SUPPORTED_SASS) ? sass : undefined,
  };
}

export function loadSass(version: string | undefined): LoadedSass | undefined {
  return version === undefined ? undefined : { version, compiler: require('sass') as Sass };
}

/** TypeScript alone and by `require`, which takes a third of the time of {@link loadCompiler}. */
export function loadTypeScript(): typeof TypeScript {
  supportedVersionOf('typescript');
  return require('typescript') as typeof TypeScript;
}

export function loadCompiler(): Promise<typeof import('angular-build-cache/ngtsc')> {
  installedVersions();
  return import('angular-build-cache/ngtsc');
}
