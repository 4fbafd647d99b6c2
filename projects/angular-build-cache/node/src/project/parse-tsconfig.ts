import type { Tsconfig } from 'angular-build-cache/internal';
import { basename, dirname, isAbsolute, relative, resolve } from 'pathe';
import type TypeScript from 'typescript';
import { loadTypeScript } from '../compiler/peers';

export interface ParsedTsconfig {
  /** Flat: with all that it extends, every root file, and paths relative to its folder. */
  readonly tsconfig: Tsconfig & { files: string[]; compilerOptions: Record<string, unknown> };
  /** Where new root files can appear; `undefined` if that cannot be said so simply. */
  readonly search: { directories: string[]; skipped: string[] } | undefined;
}

/** Options that win over the tsconfig's. `null` takes one away. */
export interface Overrides {
  readonly compilerOptions: Record<string, unknown>;
  readonly angularCompilerOptions: Record<string, unknown>;
  /** The folder that their paths start from. */
  readonly directory: string;
}

/** Gives the decoded text of a file, or `undefined` if there is none. */
export type ReadFile = (path: string) => string | undefined;

interface RawConfig {
  compilerOptions?: Record<string, unknown>;
  angularCompilerOptions?: object;
  bazelOptions?: { angularCompilerOptions?: object };
  include?: string[];
  exclude?: string[];
}

/** Reads a tsconfig as `ngc -p` does. Throws an error that names the file and the way out. */
export function parseTsconfig(
  path: string,
  readFile: ReadFile,
  overrides?: Overrides,
): ParsedTsconfig {
  const ts = loadTypeScript();
  const root = dirname(path);
  const fail = (problem: string): never => {
    throw new Error(`angular-build-cache: cannot use ${path}: ${problem}`);
  };
  const host: TypeScript.ParseConfigHost = {
    useCaseSensitiveFileNames: ts.sys.useCaseSensitiveFileNames,
    readDirectory: (...query) => ts.sys.readDirectory(...query),
    fileExists: (file) => readFile(file) !== undefined,
    readFile,
  };
  const { config, error } = ts.readConfigFile(path, readFile);
  if (error) fail(`${describe(error)}\nMend the JSON and build again.`);
  const given =
    overrides && ts.convertCompilerOptionsFromJson(overrides.compilerOptions, overrides.directory);
  const parsed = ts.parseJsonConfigFileContent(config, host, root, given?.options, path);
  const references = (parsed.projectReferences ?? []).map((it) => relative(root, it.path));
  if (parsed.fileNames.length === 0 && references.length > 0) {
    fail(`it has no files, only references. Build one of them instead: ${references.join(', ')}.`);
  }
  if (parsed.errors.length > 0) {
    fail(`${parsed.errors.map(describe).join('\n')}\nMend it and build again.`);
  }

  const chain = chainOf(path, host);
  const angularOptions = chain.map(
    (raw) => raw.angularCompilerOptions ?? raw.bazelOptions?.angularCompilerOptions,
  );
  return {
    tsconfig: {
      compilerOptions: relocate(
        merge([...chain, overrides].map((raw) => raw?.compilerOptions)),
        parsed.options,
        root,
      ),
      angularCompilerOptions: merge([...angularOptions, overrides?.angularCompilerOptions]),
      files: parsed.fileNames.map((file) => relative(root, file)),
      configFile: basename(path),
    },
    search: searchOf(parsed, root),
  };
}

const merge = (all: (object | undefined)[]): Record<string, unknown> =>
  Object.assign({}, ...all) as Record<string, unknown>;

function describe({ file, start, messageText }: TypeScript.Diagnostic): string {
  const line = file && file.getLineAndCharacterOfPosition(start ?? 0).line + 1;
  const place = file ? `line ${line} of ${basename(file.fileName)}: ` : '';
  return place + loadTypeScript().flattenDiagnosticMessageText(messageText, '\n');
}

/** A config and those that it extends, as written, the weakest first. */
function chainOf(path: string, host: TypeScript.ParseConfigHost): RawConfig[] {
  // TypeScript tells what a config extends only through this cache, and only for an extended one.
  const cache = new Map<string, TypeScript.ExtendedConfigCacheEntry>();
  const quiet = { ...host, readDirectory: () => [] };
  const none = undefined;
  loadTypeScript().parseJsonConfigFileContent(
    { extends: path },
    quiet,
    dirname(path),
    none,
    none,
    none,
    none,
    cache,
  );
  const from = (file: string): RawConfig[] => {
    const { raw, extendedConfigPath = [] } = (cache.get(file) ?? cache.get(file.toLowerCase()))!
      .extendedConfig!;
    return [...[extendedConfigPath].flat().flatMap(from), raw as RawConfig];
  };
  return from(path);
}

/** Takes options as written, except paths, which were relative to the config that set them. */
export function relocate(
  written: Record<string, unknown>,
  parsed: TypeScript.CompilerOptions,
  root: string,
): Record<string, unknown> {
  const fromRoot = (path: string): string => `./${relative(root, path)}`;
  const options: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(written)) {
    const resolved = parsed[name];
    if (resolved === undefined || resolved === null) continue;
    const items = [resolved].flat();
    // These two are addresses for a debugger, which TypeScript takes as they are.
    const isAddress = name === 'sourceRoot' || name === 'mapRoot';
    const isPath =
      !isAddress &&
      items.length > 0 &&
      items.every((it) => typeof it === 'string' && isAbsolute(it));
    const paths = isPath ? (items as string[]).map(fromRoot) : undefined;
    options[name] = paths ? (Array.isArray(resolved) ? paths : paths[0]) : value;
  }
  if (parsed.paths) {
    const base = parsed.baseUrl ?? (parsed['pathsBasePath'] as string);
    const rebase = (pattern: string): string => {
      // One that is not relative is an error without `baseUrl`, and must stay one.
      const isLocated =
        isAbsolute(pattern) || (base !== root && !parsed.baseUrl && pattern[0] === '.');
      return isLocated ? `./${relative(parsed.baseUrl ?? root, resolve(base, pattern))}` : pattern;
    };
    options['paths'] = Object.fromEntries(
      Object.entries(parsed.paths).map(([name, patterns]) => [
        name,
        Array.isArray(patterns)
          ? patterns.map((it) => (typeof it === 'string' ? rebase(it) : it))
          : patterns,
      ]),
    );
  }
  return options;
}

function searchOf(parsed: TypeScript.ParsedCommandLine, root: string): ParsedTsconfig['search'] {
  const { include = [], exclude } = parsed.raw as RawConfig;
  const isPlain = (pattern: string): boolean =>
    /[*?]/.test(pattern)
      ? !/[*?].*(\/\.|node_modules)/.test(pattern)
      : !basename(pattern).slice(1).includes('.') ||
        parsed.fileNames.includes(resolve(root, pattern));
  if (!include.every(isPlain)) return undefined;
  const { outDir, declarationDir } = parsed.options;
  const fromRoot = (path: string | undefined): string[] => (path ? [relative(root, path)] : []);
  // TypeScript's `wildcardDirectories` leave out a hidden folder below another of them.
  const startOf = (pattern: string): string =>
    resolve(root, pattern.replace(/^\$\{configDir\}/i, '.').replace(/[^/\\]*[*?].*/, ''));
  const starts = [...Object.keys(parsed.wildcardDirectories ?? {}), ...include.map(startOf)];
  return {
    directories: [...new Set(starts.flatMap(fromRoot))],
    skipped: exclude ? [] : [outDir, declarationDir].flatMap(fromRoot),
  };
}
