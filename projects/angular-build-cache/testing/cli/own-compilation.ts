import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, resolve } from 'node:path';
import type {
  AngularCompilation,
  CompilerOptions,
  HostOptions,
  OptionChanges,
} from '../../node/src/ng/internals/shapes';

/** How the Angular CLI is set up. */
export interface CliMode {
  maps?: boolean;
  hot?: boolean;
  server?: boolean;
  replacements?: Record<string, string>;
}

const require = createRequire(resolve('package.json'));
const PACKAGES = resolve('node_modules');
const manifest = require.resolve('@angular/build/package.json');
export const CLI_DIRECTORY = dirname(manifest);
const takesOverrides = !/^(21|22\.[01])\./.test(require(manifest).version);

/** The gist of what the CLI's bundler plugin does to the options. */
export function changesFor({ maps = false, hot = false }: CliMode): OptionChanges {
  if (takesOverrides) return { sourcemap: maps, enableHmr: hot };
  return (options: CompilerOptions) => ({
    ...options,
    compilationMode: 'full',
    noEmitOnError: false,
    composite: false,
    inlineSources: maps,
    inlineSourceMap: maps,
    sourceMap: undefined,
    mapRoot: undefined,
    sourceRoot: undefined,
    _enableHmr: hot,
    supportTestBed: false,
    supportJitMode: false,
  });
}

/** Its bundles show all that they were asked with, and `stamp` stands for what else they read. */
export function hostFor(root: string, { replacements = {} }: CliMode, stamp = ''): HostOptions {
  return {
    fileReplacements: Object.fromEntries(
      Object.entries(replacements).map((pair) => pair.map((path) => resolve(root, path))),
    ),
    async transformStylesheet(data, containingFile, sheet, order, className) {
      const place = sheet ? [basename(sheet)] : [basename(containingFile), className, order];
      return `${data} .place { content: '${place.join(' ')}${stamp}' }`;
    },
    processWebWorker: (url) => `worker-${basename(url)}${stamp}.js`,
  };
}

/** Holds the files that the CLI has parsed, but only those that no story can edit. */
class Typings extends Map<string, unknown> {
  override set(path: string, file: unknown): this {
    return path.startsWith(PACKAGES) ? super.set(path, file) : this;
  }
}
const typingsByOptions = new Map<string, Typings>();

/** A new compilation by the Angular CLI itself. */
export async function ownCompilation(
  tsconfig: string,
  options: object,
  mode: CliMode,
  host: HostOptions,
): Promise<AngularCompilation> {
  const key = JSON.stringify(options);
  const typings = typingsByOptions.get(key) ?? new Typings();
  typingsByOptions.clear();
  typingsByOptions.set(key, typings);

  // A builder of Angular 22 does this before it compiles.
  const hashing = `${CLI_DIRECTORY}/src/utils/hash.js`;
  if (existsSync(hashing)) await require(hashing).initializeHash();
  const factory = require(`${CLI_DIRECTORY}/src/tools/angular/compilation/factory.js`);
  const compilation = await factory.createAngularCompilation(false, !mode.server, false);
  if (takesOverrides) compilation.sourceFiles = typings;
  await compilation.initialize(tsconfig, { ...host, sourceFileCache: typings }, changesFor(mode));
  return compilation;
}
