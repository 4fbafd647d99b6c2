import {
  type Analysis,
  type Backend,
  type BackendTask,
  type BuildDiagnostic,
  CannotSlice,
  type Check,
  type ClassLink,
  type LibraryModule,
  type Emit,
  type EmitInput,
  type Inference,
  isDeclarationFile,
  messageOf,
  type Outline,
  type ProgramShape,
  type Reference,
  type Resolution,
  type Sheet,
  type Slice,
  STANDARD_LIBRARY,
  type Style,
  type Usage,
  type WholeBuild,
} from 'angular-build-cache/internal';
import { dirname } from 'pathe';
import ts from 'typescript';
import { compileSheet } from './compile-sheet';
import { isReported, toRecorded } from './diagnostics';
import { inspect } from './inspect';
import { outlinesOf } from './outline/outline';
import { hasErrorOfWholeScope } from './slice/check-order';
import { inferencesOf } from './slice/inference';
import { SliceChecker } from './slice/slice-checker';
import { SliceCompiler } from './slice/slice-compiler';
import { SliceProgram } from './slice/slice-program';
import { Turns } from './turns';
import { buildWhole } from './whole-build';
import type { Workspace } from './workspace';

/** Answers the planner's questions with the real compiler, for one build. */
export class NgtscBackend implements Backend {
  private readonly turns: Turns;
  private program: SliceProgram | undefined;
  private compiler: SliceCompiler | undefined;
  /** The files whose types were checked ahead of any question. */
  private checkedAhead: readonly string[] = [];

  constructor(
    private readonly task: BackendTask,
    private readonly workspace: Workspace,
  ) {
    this.turns = new Turns(task);
  }

  resolve(references: readonly (Reference & { directory: string })[]): Promise<Resolution[]> {
    return this.guarded(() => references.map((it) => this.workspace.resolver.resolve(it)));
  }

  outline(paths: readonly string[]): Promise<Outline[]> {
    this.task.report({ type: 'progress', phase: 'scan', done: 0, total: paths.length });
    return this.guarded(() => outlinesOf(this.workspace, paths));
  }

  inspect(files: Parameters<Backend['inspect']>[0]): Promise<ProgramShape> {
    return this.guarded(() => inspect(this.workspace, this.task.project.rootFiles, files));
  }

  analyse(slice: Slice): Promise<Analysis[]> {
    return this.guarded(async () => {
      const compiler = await this.compilerFor(slice, slice.targets);
      return this.turns.map(slice.targets, (path) => compiler.analyse(path), 'analyse');
    });
  }

  infer(slice: Slice): Promise<Inference[][]> {
    return this.guarded(async () => {
      const program = await this.programFor(slice);
      return this.turns.map(slice.targets, (path) => inferencesOf(program, program.fileAt(path)));
    });
  }

  readLibraries(slice: Slice & { links: readonly ClassLink[] }): Promise<LibraryModule[]> {
    return this.guarded(async () =>
      (await this.compilerFor(slice, [])).angular.libraries.read(slice.links, this.workspace.hash),
    );
  }

  usage(slice: Slice): Promise<Usage[]> {
    return this.guarded(async () => {
      const compiler = await this.compilerFor(slice, slice.targets);
      return this.turns.map(slice.targets, (path) => compiler.usage(path), 'analyse');
    });
  }

  check(slice: Slice): Promise<Omit<Check, 'basis'>[]> {
    return this.guarded(async () => {
      const program = await this.programFor(slice);
      const answers = await this.checkIn(program, slice);
      if (!program.lacksFiles || answers.every(({ diagnostics }) => diagnostics.length === 0))
        return answers;
      await this.finish();
      return this.checkIn(await this.programFor(slice, true), slice);
    });
  }

  checkInOrder(): Promise<BuildDiagnostic[]> {
    return this.guarded(async () => {
      await this.finish();
      const { workspace } = this;
      const program = ts.createProgram(
        this.task.project.rootFiles,
        workspace.config.options,
        workspace.createHost(),
      );
      const found = await this.turns.map(
        program.getSourceFiles(),
        (file) => program.getSemanticDiagnostics(file),
        'check',
      );
      return found
        .flat()
        .filter(isReported)
        .map((diagnostic) => toRecorded(diagnostic, workspace));
    });
  }

  compileStyles(sheets: readonly Sheet[]): Promise<Style[]> {
    const { workspace } = this;
    const {
      files,
      toolchain,
      styles: { includePaths },
    } = workspace;
    const compile = (sheet: Sheet): Style => {
      const { css, recorder, error } = compileSheet(sheet, { files, toolchain, includePaths });
      return {
        probes: recorder.probesFrom(dirname(sheet.path)),
        css,
        errors: error ? [toRecorded(error, workspace)] : [],
      };
    };
    return this.guarded(() => this.turns.map(sheets, compile));
  }

  emit(slice: Slice & { inputs: readonly EmitInput[] }): Promise<Emit[]> {
    return this.guarded(async () => {
      const compiler = await this.resolvedFor(slice, slice.targets);
      // Emitting a file changes its analysis.
      await this.turns.map(slice.targets, (path) => compiler.facts.of(compiler.slice.fileAt(path)));
      return this.turns.map(
        slice.targets,
        (path, index) => compiler.emit(path, slice.inputs[index]),
        'emit',
      );
    });
  }

  async buildWhole(): Promise<WholeBuild> {
    await this.finish();
    return buildWhole(this.workspace, this.task.project.rootFiles);
  }

  async finish(): Promise<void> {
    this.program = this.compiler = undefined;
    // TypeScript marks a used member on its symbol, which would outlive the file that used it.
    if (this.workspace.config.options.noUnusedLocals) {
      this.workspace.sourceFiles.dropWhere((file) => !file.isDeclarationFile);
    }
  }

  private async checkIn(program: SliceProgram, slice: Slice): Promise<Omit<Check, 'basis'>[]> {
    const modules = slice.targets.filter(
      (path) => path !== STANDARD_LIBRARY && !isDeclarationFile(path),
    );
    await this.turns.map(slice.targets, (path) => program.typeDiagnostics(path));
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

    compiler.angular.prepareTemplateChecks(files);
    const checker = new SliceChecker(compiler);
    for (const path of this.checkedAhead) checker.noteMasks(path);
    return checker.withMasks(
      await this.turns.map(slice.targets, (path) => checker.check(path), 'check'),
    );
  }

  private async programFor(
    { program: layout, isFirstBuild }: Slice,
    withAllFiles = false,
  ): Promise<SliceProgram> {
    if (this.program) return this.program;
    const program = (this.program = new SliceProgram(
      this.workspace,
      this.task.project.rootFiles,
      layout,
      withAllFiles,
    ));
    // A union has its members in the order that TypeScript met them, which is then that of `ngc`.
    const isChecked = (path: string): boolean =>
      !program.options.skipLibCheck || !isDeclarationFile(path);
    this.checkedAhead = isFirstBuild
      ? [
          ...(layout.checksStandardLibrary ? [STANDARD_LIBRARY] : []),
          ...layout.paths.filter(isChecked),
        ]
      : [];
    await this.turns.map(this.checkedAhead, (path) => program.typeDiagnostics(path), 'check');
    return program;
  }

  private async compilerFor(slice: Slice, modules: readonly string[]): Promise<SliceCompiler> {
    if (!this.compiler?.accepts(modules, slice)) {
      this.compiler = new SliceCompiler(await this.programFor(slice));
      this.compiler.accepts(modules, slice);
    }
    return this.compiler;
  }

  private async resolvedFor(slice: Slice, targets: readonly string[]): Promise<SliceCompiler> {
    const modules = withRemotelyScoped(slice, targets);
    const compiler = await this.compilerFor(slice, modules);
    await this.turns.map(modules, (path) =>
      compiler.angular.analysis.resolve(compiler.slice.fileAt(path), slice.cycles?.get(path)),
    );
    return compiler;
  }

  private async wholeCompilerFor(program: SliceProgram): Promise<SliceCompiler> {
    this.compiler = undefined;
    const compiler = new SliceCompiler(program, true);
    const modules = program.layout.paths.filter((path) => !isDeclarationFile(path));
    await this.turns.map(
      modules,
      (path) => compiler.angular.analysis.analyse(program.fileAt(path)),
      'analyse',
    );
    await this.turns.map(modules, (path) =>
      compiler.angular.analysis.resolve(program.fileAt(path)),
    );
    return compiler;
  }

  /** If the compiler throws on a slice, a whole build shows what `ngc` makes of the program. */
  private async guarded<T>(work: () => T | Promise<T>): Promise<T> {
    try {
      await this.turns.take();
      return await work();
    } catch (error) {
      this.task.signal.throwIfAborted();
      // The errors of this package are about the input, and would only come again.
      if (error instanceof CannotSlice || messageOf(error).startsWith('angular-build-cache:')) {
        throw error;
      }
      // It may have stopped half way through binding a file.
      this.workspace.sourceFiles.dropWhere(() => true);
      throw new CannotSlice(`the compiler failed on a part of it: ${messageOf(error)}`);
    }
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
