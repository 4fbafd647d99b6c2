import {
  ancestorsOf,
  type Files,
  isInPackage,
  Recorder,
  type Reference,
  relativePath,
  type Resolution,
  type Tracked,
} from 'angular-build-cache/internal';
import { dirname, join, resolve } from 'pathe';
import ts from 'typescript';
import type { Options } from './options';

/** TypeScript's view of some files, for resolving. */
export function resolutionHost(
  files: Files,
  currentDirectory: string,
): Required<Omit<ts.ModuleResolutionHost, 'trace' | 'useCaseSensitiveFileNames'>> {
  const withoutEndSlash = (path: string): string => path.replace(/([^:])\/$/, '$1');
  return {
    fileExists: (path) => files.kindOf(path) === 'file',
    directoryExists: (path) => files.kindOf(withoutEndSlash(path)) === 'directory',
    getDirectories: (path) => files.directoriesIn(withoutEndSlash(path)),
    readFile: (path) => files.textOf(path),
    realpath: (path) => files.realPathOf(path),
    getCurrentDirectory: () => currentDirectory,
  };
}

/** Resolves as `ngc` does. What it remembers is valid while the files' layout stays the same. */
export class Resolver {
  private readonly host: ts.ModuleResolutionHost;
  readonly cache: ts.ModuleResolutionCache;

  constructor(
    private readonly files: Files,
    private readonly config: Options,
  ) {
    this.host = resolutionHost(files, config.currentDirectory);
    this.cache = ts.createModuleResolutionCache(config.currentDirectory, (path) => path);
  }

  /** For a program. Angular passes TypeScript no resolution mode, so the folder and the name decide. */
  import(name: string, from: string): ts.ResolvedModuleFull | undefined {
    const module = this.importAsWritten(name, from);
    return this.replacementOf(module) ?? module;
  }

  /** For a record: with every path that was tried, and no path that a link leads to. */
  resolve({ kind, name, directory }: Reference & { directory: string }): Tracked<Resolution> {
    const recorder = new Recorder(this.files);
    const host: ts.ModuleResolutionHost = {
      ...resolutionHost(recorder, this.config.currentDirectory),
      realpath: (path) => path,
      // TypeScript looks up a package's peers only to label it, which would double the dependencies.
      // The planner asks for them where they matter.
      readFile: (path) => recorder.textOf(path)?.replace('"peerDependencies"', '""'),
    };
    const types = (mode: ts.ResolutionMode): Resolution =>
      this.typesOutcome([name], join(directory, 'index.ts'), directory, host, mode);
    const outcomes: Record<Reference['kind'], () => Resolution> = {
      import: () => this.importOutcome(name, directory, host),
      path: () => pathOutcome(name, directory, host),
      types: () => types(undefined),
      'types import': () => types(ts.ModuleKind.ESNext),
      'types require': () => types(ts.ModuleKind.CommonJS),
      peers: () => peersOutcome(directory, recorder),
      automatic: () => this.automaticOutcome(directory, host),
      format: () => this.formatOutcome(directory, host),
    };
    return { value: outcomes[kind](), dependencies: recorder.dependenciesFrom(directory) };
  }

  private importAsWritten(name: string, from: string): ts.ResolvedModuleFull | undefined {
    const { options } = this.config;
    return ts.resolveModuleName(name, from, options, this.host, this.cache).resolvedModule;
  }

  private replacementOf(module?: ts.ResolvedModuleFull): ts.ResolvedModuleFull | undefined {
    const path = module && this.config.replacements.get(module.resolvedFileName);
    if (path === undefined) return undefined;
    const extension = /(\.d)?\.[^.]*$/.exec(path)?.[0] ?? '';
    return { resolvedFileName: path, isExternalLibraryImport: isInPackage(path), extension };
  }

  private importOutcome(
    name: string,
    directory: string,
    host: ts.ModuleResolutionHost,
  ): Resolution {
    const from = join(directory, 'index.ts');
    const { options, replacements } = this.config;
    const found = ts.resolveModuleName(name, from, options, host).resolvedModule;
    if (!found) return { targets: [], detail: '' };
    // A replacement goes by where links lead.
    const replacement = replacements.size && this.replacementOf(this.importAsWritten(name, from));
    const module = replacement || found;
    const isPackage =
      !replacement && !!found.isExternalLibraryImport && !ts.isExternalModuleNameRelative(name);
    const target = this.targetOf(module, directory, isPackage);
    return {
      targets: this.joinsProgram(module) ? [target] : [],
      detail: `${module.extension} ${target.packageId ?? ''}`,
    };
  }

  /** TypeScript resolves to some files that it then leaves out. */
  private joinsProgram({ extension, resolvedFileName }: ts.ResolvedModuleFull): boolean {
    const { allowJs, checkJs, jsx, maxNodeModuleJsDepth } = this.config.options;
    if (extension.endsWith('x') && !jsx) return false;
    if (!/js[x]?$/.test(extension)) return true;
    return !!(allowJs ?? checkJs) && (!isInPackage(resolvedFileName) || !!maxNodeModuleJsDepth);
  }

  private automaticOutcome(directory: string, host: ts.ModuleResolutionHost): Resolution {
    const { options, currentDirectory } = this.config;
    const names = ts.getAutomaticTypeDirectiveNames(options, host);
    const configFile = options['configFilePath'];
    const base = typeof configFile === 'string' ? dirname(configFile) : currentDirectory;
    return this.typesOutcome(names, join(base, '__inferred type names__.ts'), directory, host);
  }

  private typesOutcome(
    names: string[],
    from: string,
    directory: string,
    host: ts.ModuleResolutionHost,
    mode?: ts.ResolutionMode,
  ): Resolution {
    const found = names.map((name) => {
      const resolved = ts.resolveTypeReferenceDirective(
        name,
        from,
        this.config.options,
        host,
        undefined,
        undefined,
        mode,
      );
      const { resolvedFileName, ...rest } = resolved.resolvedTypeReferenceDirective ?? {};
      return resolvedFileName
        ? [this.targetOf({ ...rest, resolvedFileName }, directory, true)]
        : [];
    });
    return { targets: found.flat(), detail: found.map(({ length }) => length).join('') };
  }

  /** Whether `.ts` files here are ES modules or CommonJS, which the nearest `package.json` says. */
  private formatOutcome(directory: string, host: ts.ModuleResolutionHost): Resolution {
    const file = join(directory, 'index.ts');
    const format = ts.getImpliedNodeFormatForFile(file, undefined, host, this.config.options);
    return { targets: [], detail: `${format ?? ''}` };
  }

  private targetOf(
    resolved: Omit<ts.ResolvedModuleFull, 'extension'>,
    directory: string,
    mayFollowLinks: boolean,
  ): Resolution['targets'][number] {
    const id = resolved.packageId;
    return {
      path: relativePath(directory, resolved.resolvedFileName),
      external: resolved.isExternalLibraryImport ?? false,
      followLinks: mayFollowLinks && !this.config.options.preserveSymlinks,
      packageId: id && `${id.name}/${id.subModuleName}@${id.version}`,
    };
  }
}

function pathOutcome(name: string, directory: string, host: ts.ModuleResolutionHost): Resolution {
  const path = resolve(directory, name);
  const candidates = /\.[^/]*$/.test(path) ? [path] : [`${path}.ts`, `${path}.tsx`, `${path}.d.ts`];
  const found = candidates.find((candidate) => host.fileExists(candidate));
  if (!found) return { targets: [], detail: '' };
  const target = { path: relativePath(directory, found), external: false, followLinks: false };
  return { targets: [target], detail: 'found' };
}

/** Two copies of a package are one to TypeScript only if they have the same peers beside them. */
function peersOutcome(directory: string, files: Files): Resolution {
  const manifestIn = (
    folder: string,
  ): { name?: string; version?: string; peerDependencies?: object } =>
    (ts.parseConfigFileTextToJson('', files.textOf(join(folder, 'package.json')) ?? '').config as
      object | undefined) ?? {};
  const folder = ancestorsOf(directory).find((above) => manifestIn(above).name) ?? directory;
  const packages = folder.replace(/(.*node_modules).*/, '$1');
  const peers = packages === folder ? [] : Object.keys(manifestIn(folder).peerDependencies ?? {});
  return {
    targets: [],
    detail: peers.map((peer) => `${peer}@${manifestIn(join(packages, peer)).version}`).join(),
  };
}
