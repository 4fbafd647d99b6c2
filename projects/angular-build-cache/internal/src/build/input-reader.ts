import type { SourceModule, Tsconfig } from '../api';
import type { Project } from '../backend/project';
import { assertArray, assertObject, assertString, show } from '../errors';
import { isInPackage, locate } from '../files/paths';
import { assertModuleCount, assertModuleSize, type InputLimits } from '../limits';
import { sameItems } from '../same-items';
import { assertStyleOptions } from '../style-options';

/** What `ng new` writes. */
const NEW_APP: Tsconfig = {
  compilerOptions: {
    strict: true,
    noImplicitOverride: true,
    noPropertyAccessFromIndexSignature: true,
    noImplicitReturns: true,
    noFallthroughCasesInSwitch: true,
    skipLibCheck: true,
    isolatedModules: true,
    experimentalDecorators: true,
    importHelpers: true,
    target: 'ES2022',
    module: 'preserve',
    types: [],
  },
  angularCompilerOptions: {
    enableI18nLegacyMessageIdFormat: false,
    strictInjectionParameters: true,
    strictInputAccessModifiers: true,
    strictTemplates: true,
  },
};

export interface Input {
  readonly project: Omit<Project, 'target'>;
  /** Sources by absolute path. */
  readonly modules: ReadonlyMap<string, string>;
}

/** Checks the arguments of `build` and copies them, so that the caller may change its own. */
export class InputReader {
  /** Normalising thousands of paths would be most of the cost of a warm build. */
  private absolutePaths = new Map<string, string>();
  private last: { paths: string[]; rootFiles: string[] } | undefined;

  /** `includePaths` are the platform's, which come after those of each build. */
  constructor(
    private readonly root: string,
    private readonly limits: InputLimits,
    private readonly includePaths: readonly string[] = [],
  ) {}

  read(given: readonly SourceModule[], tsconfig: Tsconfig = NEW_APP): Input {
    assertArray('modules', given);
    assertObject('tsconfig', tsconfig);
    if ('extends' in tsconfig) {
      throw new TypeError(
        `angular-build-cache: tsconfig extends ${show(tsconfig.extends)}, which build does not follow. ` +
          'Pass all options, or get them from readProject.',
      );
    }
    const { compilerOptions = {}, angularCompilerOptions = {}, files, styles = {} } = tsconfig;
    assertObject('tsconfig.compilerOptions', compilerOptions);
    assertObject('tsconfig.angularCompilerOptions', angularCompilerOptions);
    assertStyleOptions('tsconfig.styles', styles);
    if (files !== undefined) assertArray('tsconfig.files', files);
    assertModuleCount(Math.max(given.length, files?.length ?? 0), this.limits);
    if (this.absolutePaths.size > 2 * (given.length + (files?.length ?? 0))) {
      this.absolutePaths = new Map();
    }

    const modules = this.readModules(given);
    // In a tsconfig that is passed as written, `files` is only a part of the list beside `include`.
    const namesRoots = files?.length && !('include' in tsconfig);
    const project: Input['project'] = {
      root: this.root,
      rootFiles: namesRoots
        ? [
            ...new Set(
              files.map((path, index) => this.absolutePathOf(path, 'tsconfig.files', index)),
            ),
          ]
        : this.defaultRootFiles([...modules.keys()]),
      compilerOptions: canonical(compilerOptions),
      angularCompilerOptions: canonical(angularCompilerOptions),
      configFile: tsconfig.configFile,
      workingDirectory: tsconfig.workingDirectory,
      styles: {
        includePaths: [...(styles.includePaths ?? []), ...this.includePaths].map((path) =>
          locate(this.root, path),
        ),
        inlineStyleLanguage: styles.inlineStyleLanguage ?? 'css',
        compile: styles.compile ?? true,
      },
    };
    return { project, modules };
  }

  private readModules(given: readonly SourceModule[]): Map<string, string> {
    const modules = new Map<string, string>();
    for (let index = 0; index < given.length; index++) {
      const module = given[index];
      if (!module || typeof module !== 'object') assertObject(`modules[${index}]`, module);
      const path = this.absolutePathOf(module.path, 'modules', index);
      const { source } = module;
      if (typeof source !== 'string') assertString(`the source of ${show(module.path)}`, source);
      // A UTF-16 unit takes one to three bytes, so only the doubtful need to be encoded.
      const { maxModuleBytes } = this.limits;
      if (source.length * 3 > maxModuleBytes) {
        const fits = source.length <= maxModuleBytes;
        const bytes = fits ? new TextEncoder().encode(source).length : source.length;
        assertModuleSize(module.path, bytes, maxModuleBytes);
      }
      if (modules.set(path, source).size <= index) {
        throw new TypeError(
          `angular-build-cache: two modules have the path ${show(module.path)}. Pass each file once.`,
        );
      }
    }
    return modules;
  }

  private absolutePathOf(path: string, list: string, index: number): string {
    let absolute = this.absolutePaths.get(path);
    if (absolute !== undefined) return absolute;
    assertString(`the path of ${list}[${index}]`, path);
    if (path.includes('\0') || /(^|[/\\])\.{0,2}$/.test(path)) {
      throw new TypeError(
        `angular-build-cache: the path of ${list}[${index}] is ${show(path)}, which names no file.`,
      );
    }
    absolute = locate(this.root, path);
    this.absolutePaths.set(path, absolute);
    return absolute;
  }

  private defaultRootFiles(paths: string[]): string[] {
    if (!this.last || !sameItems(this.last.paths, paths)) {
      const isRoot = (path: string): boolean =>
        path.endsWith('.ts') && !isInPackage(path.replace(this.root, ''));
      this.last = { paths, rootFiles: paths.filter(isRoot).sort() };
    }
    return this.last.rootFiles;
  }
}

/** A deep copy with the options in one order. Deeper order stays: it decides between `paths`. */
function canonical(options: object): Record<string, unknown> {
  const sorted = Object.entries(options).sort(([a], [b]) => (a < b ? -1 : 1));
  return JSON.parse(JSON.stringify(Object.fromEntries(sorted))) as Record<string, unknown>;
}
