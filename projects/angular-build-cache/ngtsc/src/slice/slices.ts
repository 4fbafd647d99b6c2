import {
  CannotSlice,
  type Check,
  type CheckSlice,
  isDeclarationFile,
  type Observed,
  type Slice,
  STANDARD_LIBRARY,
} from 'angular-build-cache/internal';
import type { Scheduler } from '../scheduler';
import type { Workspace } from '../workspace';
import { hasErrorOfWholeScope } from './check-order';
import { SliceChecker } from './slice-checker';
import { SliceCompiler } from './slice-compiler';
import { SliceProgram } from './slice-program';

export const isModule = (path: string): boolean =>
  path !== STANDARD_LIBRARY && !isDeclarationFile(path);

/** Sets the compilers up for the slices of one build, and keeps them from one step to the next. */
export class Slices {
  private program: SliceProgram | undefined;
  private compiler: SliceCompiler | undefined;
  /** The files whose types were checked ahead, in the order of `ngc`. */
  private checkedAhead: readonly string[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly rootFiles: readonly string[],
    private readonly scheduler: Scheduler,
  ) {}

  /** Lets go of the compilers. The next slice starts afresh. */
  release(): void {
    this.program = this.compiler = undefined;
    // TypeScript marks a used member on its symbol, which would outlive the file that used it.
    if (this.workspace.config.options.noUnusedLocals) {
      this.workspace.sourceFiles.dropWhere((file) => !file.isDeclarationFile);
    }
  }

  async check(slice: CheckSlice): Promise<Observed<Check>[]> {
    const program = await this.programFor(slice);
    if (
      this.workspace.target.reportsGlobalErrors &&
      program.program.getGlobalDiagnostics().length > 0
    )
      throw new CannotSlice('it lacks a global type');
    const results = await this.checkIn(program, slice);
    const hasErrors = results.some(({ value }) =>
      value.diagnostics.some((it) => it.severity === 'error'),
    );
    if (!program.lacksFiles || !hasErrors) return results;
    this.release();
    return this.checkIn(await this.programFor(slice, true), slice);
  }

  async programFor(
    { program: layout, isFirstBuild }: Slice,
    withAllFiles = false,
  ): Promise<SliceProgram> {
    if (this.program) return this.program;
    const program = (this.program = new SliceProgram(
      this.workspace,
      this.rootFiles,
      layout,
      withAllFiles,
    ));
    // A union has its members in the order that TypeScript met them, which is then a clean build's.
    const files = layout.paths.filter(
      (path) => !program.options.skipLibCheck || !isDeclarationFile(path),
    );
    const standard = layout.checksStandardLibrary ? [STANDARD_LIBRARY] : [];
    // Libraries are checked by TypeScript's builder, which unlike `ngc` takes the standard library last.
    if (this.workspace.target.checksInOrder) this.checkedAhead = [...files, ...standard];
    else this.checkedAhead = isFirstBuild ? [...standard, ...files] : [];
    await this.scheduler.map(this.checkedAhead, (path) => program.typeDiagnostics(path), 'check');
    return program;
  }

  async compilerFor(slice: Slice, modules: readonly string[]): Promise<SliceCompiler> {
    if (!this.compiler?.accepts(modules, slice)) {
      this.compiler = new SliceCompiler(await this.programFor(slice));
      this.compiler.accepts(modules, slice);
    }
    return this.compiler;
  }

  async resolvedFor(slice: Slice, paths: readonly string[]): Promise<SliceCompiler> {
    const modules = withRemotelyScoped(slice, paths);
    const compiler = await this.compilerFor(slice, modules);
    await this.scheduler.map(modules, (path) =>
      compiler.angular.analysis.resolve(compiler.slice.fileAt(path), slice.cycles?.get(path)),
    );
    return compiler;
  }

  private async wholeCompilerFor(program: SliceProgram): Promise<SliceCompiler> {
    this.compiler = undefined;
    const compiler = new SliceCompiler(program, true);
    const modules = program.layout.paths.filter((path) => !isDeclarationFile(path));
    await this.scheduler.map(
      modules,
      (path) => compiler.angular.analysis.analyse(program.fileAt(path)),
      'analyse',
    );
    await this.scheduler.map(modules, (path) =>
      compiler.angular.analysis.resolve(program.fileAt(path)),
    );
    return compiler;
  }

  private async checkIn(program: SliceProgram, slice: CheckSlice): Promise<Observed<Check>[]> {
    const modules = slice.modules.filter(isModule);
    const vouched = new Set(slice.vouched);
    await this.scheduler.map(
      slice.modules,
      (path) => vouched.has(path) || program.typeDiagnostics(path),
    );
    const files = modules.map((path) => program.fileAt(path));

    // Angular words an error for a cycle from its own graph of the whole program.
    const reportsCycles =
      program.options['compilationMode'] === 'partial' &&
      withRemotelyScoped(slice, modules).some((it) => slice.cycles?.has(it));
    const partial = reportsCycles ? undefined : await this.resolvedFor(slice, modules);
    const isEnough =
      partial &&
      !files.some((file) => hasErrorOfWholeScope(partial.angular.metadataDiagnostics(file)));
    const compiler = isEnough ? partial : await this.wholeCompilerFor(program);

    compiler.angular.prepareTemplateChecks(files.filter(({ fileName }) => !vouched.has(fileName)));
    const checker = new SliceChecker(compiler, new Set(slice.settled));
    for (const path of this.checkedAhead) checker.recordMasks(path);
    return checker.withMasks(
      await this.scheduler.map(
        slice.modules,
        (path) => checker.check(path, vouched.has(path)),
        'check',
      ),
    );
  }
}

/** An NgModule sets the scope of those of its components that cannot import what they use. */
function withRemotelyScoped({ cycles, scopes }: Slice, modules: readonly string[]): string[] {
  const wanted = new Set(modules);
  const remote = [...(cycles?.keys() ?? [])].filter((path) =>
    scopes?.declarers.get(path)?.some((it) => wanted.has(it)),
  );
  return [...new Set([...modules, ...remote])];
}
