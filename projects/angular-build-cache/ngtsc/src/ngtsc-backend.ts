import {
  type Analysis,
  type Backend,
  type BackendTask,
  CannotSlice,
  type Check,
  type ClassLink,
  type Emit,
  type EmitInput,
  type HotEdits,
  type Inference,
  type LibraryModule,
  messageOf,
  type Outline,
  type ProgramShape,
  type RecordedDiagnostic,
  type Reference,
  type Resolution,
  type Sheet,
  type Slice,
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
import { hotUpdatesIn } from './slice/hot-updates';
import { inferencesOf } from './slice/inference';
import type { SliceCompiler } from './slice/slice-compiler';
import { Slices } from './slice/slices';
import { Turns } from './turns';
import { buildWhole } from './whole-build';
import type { Workspace } from './workspace';

/** Answers the planner's questions with the real compiler, for one build. */
export class NgtscBackend implements Backend {
  private readonly turns: Turns;
  private readonly slices: Slices;

  constructor(
    private readonly task: BackendTask,
    private readonly workspace: Workspace,
  ) {
    this.turns = new Turns(task);
    this.slices = new Slices(workspace, task.project.rootFiles, this.turns);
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
      const compiler = await this.slices.compilerFor(slice, slice.targets);
      return this.turns.map(slice.targets, (path) => compiler.analyse(path), 'analyse');
    });
  }

  infer(slice: Slice): Promise<Inference[][]> {
    return this.guarded(async () => {
      const program = await this.slices.programFor(slice);
      return this.turns.map(slice.targets, (path) => inferencesOf(program, program.fileAt(path)));
    });
  }

  readLibraries(slice: Slice & { links: readonly ClassLink[] }): Promise<LibraryModule[]> {
    return this.guarded(async () =>
      (await this.slices.compilerFor(slice, [])).angular.libraries.read(
        slice.links,
        this.workspace.hash,
      ),
    );
  }

  usage(slice: Slice): Promise<Usage[]> {
    return this.guarded(async () => {
      const compiler = await this.slices.compilerFor(slice, slice.targets);
      return this.turns.map(slice.targets, (path) => compiler.usage(path), 'analyse');
    });
  }

  check(slice: Slice): Promise<Omit<Check, 'basis'>[]> {
    return this.guarded(() => this.slices.check(slice));
  }

  checkInOrder(): Promise<RecordedDiagnostic[]> {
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
      const compiler = await this.readyToEmit(slice);
      return this.turns.map(
        slice.targets,
        (path, index) => compiler.emit(path, slice.inputs[index]),
        'emit',
      );
    });
  }

  hotUpdates(
    slice: Slice & { inputs: readonly EmitInput[]; edits: HotEdits },
  ): Promise<[string, string][]> {
    return this.guarded(async () => {
      const compiler = await this.readyToEmit(slice);
      slice.targets.forEach((path, index) => compiler.putStylesIn(path, slice.inputs[index]));
      return hotUpdatesIn(compiler, slice.edits);
    });
  }

  async buildWhole(): Promise<WholeBuild> {
    await this.finish();
    return buildWhole(this.workspace, this.task.project.rootFiles);
  }

  async finish(): Promise<void> {
    this.slices.release();
  }

  private async readyToEmit(slice: Slice): Promise<SliceCompiler> {
    const compiler = await this.slices.resolvedFor(slice, slice.targets);
    // Emitting a file changes its analysis.
    await this.turns.map(slice.targets, (path) => compiler.facts.of(compiler.slice.fileAt(path)));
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
