import {
  type Files,
  isInPackage,
  type Probe,
  ProbeRecorder,
  type Reference,
  relativePath,
  type Resolution,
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

interface ResolvedImport {
  readonly module: ts.ResolvedModuleFull | undefined;
  readonly recorder: ProbeRecorder;
}

type Outcome = Omit<Resolution, 'probes'>;

/** Resolves as `ngc` does, noting what it asks. Its memory holds while the layout of files does. */
export class Resolver {
  private readonly imports = new Map<string, ResolvedImport>();

  constructor(
    private readonly files: Files,
    private readonly config: Options,
  ) {}

  /** Angular passes TypeScript no resolution mode, so the folder and the name decide. */
  import(name: string, directory: string): ResolvedImport {
    const key = `${name}\0${directory}`;
    let resolved = this.imports.get(key);
    if (!resolved) {
      const recorder = new ProbeRecorder(this.files);
      const host = resolutionHost(recorder, this.config.currentDirectory);
      const from = join(directory, 'index.ts');
      const module = ts.resolveModuleName(name, from, this.config.options, host).resolvedModule;
      this.imports.set(key, (resolved = { module, recorder }));
    }
    return resolved;
  }

  resolve({ kind, name, directory }: Reference & { directory: string }): Resolution {
    const recorder = new ProbeRecorder(this.files);
    const host = resolutionHost(recorder, this.config.currentDirectory);
    const outcomes: Record<Reference['kind'], () => Outcome> = {
      import: () => this.importOutcome(name, directory, recorder),
      path: () => pathOutcome(name, directory, host),
      types: () => this.typesOutcome([name], join(directory, 'index.ts'), directory, host),
      automatic: () => this.automaticOutcome(directory, host),
      format: () => this.formatOutcome(directory, host),
    };
    const outcome = outcomes[kind]();
    const probes: Probe[] = recorder.probesFrom(directory);
    return { probes, ...outcome };
  }

  private importOutcome(name: string, directory: string, recorder: ProbeRecorder): Outcome {
    const resolved = this.import(name, directory);
    recorder.include(resolved.recorder);
    if (!resolved.module) return { targets: [], note: '' };
    const { extension, isExternalLibraryImport: external = false } = resolved.module;
    const target = this.targetOf(
      resolved.module,
      directory,
      external && !/^\.\.?(\/|$)/.test(name),
    );
    const added = this.joinsProgram(resolved.module);
    return { targets: added ? [target] : [], note: `${extension} ${target.packageId ?? ''}` };
  }

  /** TypeScript resolves to some files that it then leaves out. */
  private joinsProgram({ extension, resolvedFileName }: ts.ResolvedModuleFull): boolean {
    const { allowJs, checkJs, jsx, maxNodeModuleJsDepth } = this.config.options;
    if (extension.endsWith('x') && !jsx) return false;
    if (!/js[x]?$/.test(extension)) return true;
    return !!(allowJs ?? checkJs) && (!isInPackage(resolvedFileName) || !!maxNodeModuleJsDepth);
  }

  private automaticOutcome(directory: string, host: ts.ModuleResolutionHost): Outcome {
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
  ): Outcome {
    const found = names.map((name) => {
      const resolved = ts.resolveTypeReferenceDirective(name, from, this.config.options, host);
      const { resolvedFileName, ...rest } = resolved.resolvedTypeReferenceDirective ?? {};
      return resolvedFileName
        ? [this.targetOf({ ...rest, resolvedFileName }, directory, true)]
        : [];
    });
    return { targets: found.flat(), note: found.map(({ length }) => length).join('') };
  }

  /** Whether `.ts` files here are ES modules or CommonJS, which the nearest `package.json` says. */
  private formatOutcome(directory: string, host: ts.ModuleResolutionHost): Outcome {
    const file = join(directory, 'index.ts');
    const format = ts.getImpliedNodeFormatForFile(file, undefined, host, this.config.options);
    return { targets: [], note: `${format ?? ''}` };
  }

  private targetOf(
    resolved: Pick<ts.ResolvedModuleFull, 'resolvedFileName' | 'packageId'> & {
      isExternalLibraryImport?: boolean;
      originalPath?: string;
    },
    directory: string,
    mayFollowLinks: boolean,
  ): Resolution['targets'][number] {
    const id = resolved.packageId;
    return {
      path: relativePath(directory, resolved.originalPath ?? resolved.resolvedFileName),
      external: resolved.isExternalLibraryImport ?? false,
      followLinks: mayFollowLinks && !this.config.options.preserveSymlinks,
      packageId: id && `${id.name}/${id.subModuleName}@${id.version}`,
    };
  }
}

function pathOutcome(name: string, directory: string, host: ts.ModuleResolutionHost): Outcome {
  const path = resolve(directory, name);
  const candidates = /\.[^/]*$/.test(path) ? [path] : [`${path}.ts`, `${path}.tsx`, `${path}.d.ts`];
  const found = candidates.find((candidate) => host.fileExists(candidate));
  if (!found) return { targets: [], note: '' };
  const target = { path: relativePath(directory, found), external: false, followLinks: false };
  return { targets: [target], note: 'found' };
}
