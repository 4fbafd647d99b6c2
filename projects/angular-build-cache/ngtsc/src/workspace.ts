import type { BackendTask, Files, Hash, ProgramFiles, Project } from 'angular-build-cache/internal';
import { dirname, join } from 'pathe';
import ts from 'typescript';
import type { CreateProgram } from './internals/patched-checker';
import { type Options, optionsOf } from './options';
import { resolutionHost, Resolver } from './resolver';
import type { SourceFiles } from './source-files';
import type { CompilerTarget } from './targets/compiler-target';
import { compilerTargetOf } from './targets/target-of';
import type { Toolchain } from './toolchain';

/** What programs with the same files and options share. */
export class Workspace {
  readonly root: string;
  readonly files: Files;
  readonly hash: Hash;
  readonly config: Options;
  readonly libraryDirectory: string;
  readonly target: CompilerTarget;
  resolver: Resolver;
  /** Parsed files do not depend on these, so they may change from build to build. */
  styles: Project['styles'];
  private layout: number;

  constructor(
    { project, files }: BackendTask,
    readonly toolchain: Toolchain,
    readonly sourceFiles: SourceFiles,
  ) {
    this.root = project.root;
    this.styles = project.styles;
    this.files = files;
    this.hash = toolchain.hash;
    this.target = compilerTargetOf(project, toolchain);
    this.config = optionsOf(project, this.target);
    this.libraryDirectory = toolchain.libraryDirectory ?? dirname(ts.getDefaultLibFilePath({}));
    this.resolver = new Resolver(files, this.config);
    this.layout = files.layout;
  }

  /** Forgets what a new layout of the files makes untrue. */
  follow(layout: number): void {
    if (layout === this.layout) return;
    this.layout = layout;
    this.resolver = new Resolver(this.files, this.config);
    this.sourceFiles.dropWhere(({ fileName }) => this.files.kindOf(fileName) !== 'file');
  }

  /** A program of these files alone: it follows none of their references, and has no library. */
  parse(
    paths: readonly string[],
    host: Partial<ts.CompilerHost>,
    options?: ts.CompilerOptions,
    createProgram: CreateProgram = ts.createProgram,
  ): ts.Program {
    return createProgram(
      paths,
      { ...this.config.options, noLib: true, ...options, noResolve: true, types: [] },
      { ...this.createHost(), resolveModuleNames: (names) => names.map(() => undefined), ...host },
    );
  }

  /** Given the files of the program, it leaves members in typings for later where it can. */
  createHost(program?: ProgramFiles): ts.CompilerHost {
    const { options } = this.config;
    const deferring =
      program && !program.hasBrokenTypings && options.skipLibCheck ? options : undefined;
    return {
      ...resolutionHost(this.files, this.config.currentDirectory),
      getSourceFile: (path, how) => this.sourceFiles.get(this.files, path, how, deferring),
      resolveModuleNames: (names, from) => names.map((name) => this.resolver.import(name, from)),
      // Without it, TypeScript parses a package's manifest again for each of its files.
      getModuleResolutionCache: () => this.resolver.cache,
      getDefaultLibLocation: () => this.libraryDirectory,
      getDefaultLibFileName: (options) =>
        join(this.libraryDirectory, ts.getDefaultLibFileName(options)),
      // The same on every system, so that a project gives the same records on each.
      useCaseSensitiveFileNames: () => true,
      getCanonicalFileName: (path) => path,
      getNewLine: () => '\n',
      writeFile: () => undefined,
      jsDocParsingMode: this.target.jsDocParsingMode,
    };
  }
}
