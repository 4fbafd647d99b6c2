import {
  type Analysis,
  type Backend,
  type BackendTask,
  CannotSlice,
  type Check,
  type CheckSlice,
  type ClassLink,
  type Declarations,
  type EmitSlice,
  type HotEdits,
  type Inference,
  type LibraryModule,
  type Matches,
  messageOf,
  type Observed,
  type Outline,
  type OutputFile,
  type ProgramShape,
  type RecordedDiagnostic,
  type Reference,
  type Resolution,
  type Sheet,
  type Slice,
  STANDARD_LIBRARY,
  type Style,
  type Tracked,
  type Usage,
  type WholeBuild,
} from 'angular-build-cache/internal';
import { dirname } from 'pathe';
import ts from 'typescript';
import { checkOptionsIn } from './check-options';
import { compileSheet } from './compile-sheet';
import { isReported, toRecorded } from './diagnostics';
import { inspect } from './inspect';
import { isThrownDiagnostic } from './internals/angular-shapes';
import { outlinesOf } from './outline/outline';
import { declarationsIn } from './slice/declarations';
import { format1HashOf } from './slice/format-1';
import { hotUpdatesIn } from './slice/hot-updates';
import { inferencesOf } from './slice/inference';
import { isModule, Slices } from './slice/slices';
import { Scheduler } from './scheduler';
import { buildWhole } from './whole-build';
import type { Workspace } from './workspace';

/** Computes the planner's misses with the real compiler, for one build. */
export class NgtscBackend implements Backend {
  private readonly scheduler: Scheduler;
  private readonly slices: Slices;

  constructor(
    private readonly task: BackendTask,
    private readonly workspace: Workspace,
  ) {
    this.scheduler = new Scheduler(task);
    this.slices = new Slices(workspace, task.project.rootFiles, this.scheduler);
  }

  resolve(
    references: readonly (Reference & { directory: string })[],
  ): Promise<Tracked<Resolution>[]> {
    return this.guarded(() => references.map((it) => this.workspace.resolver.resolve(it)));
  }

  outline(paths: readonly string[]): Promise<Outline[]> {
    this.task.report({ type: 'progress', phase: 'scan', done: 0, total: paths.length });
    this.task.onLikelyEdits?.(paths);
    return this.guarded(() => outlinesOf(this.workspace, paths));
  }

  inspect(files: Parameters<Backend['inspect']>[0]): Promise<ProgramShape> {
    return this.guarded(() => inspect(this.workspace, this.task.project.rootFiles, files));
  }

  analyse(slice: Slice): Promise<Tracked<Analysis>[]> {
    this.task.onLikelyEdits?.(slice.modules);
    return this.guarded(async () => {
      const compiler = await this.slices.compilerFor(slice, slice.modules);
      await this.scheduler.map(slice.modules, (path) => compiler.analyse(path), 'analyse');
      return Promise.all(slice.modules.map((path) => compiler.analysisOf(path)));
    });
  }

  infer(slice: Slice): Promise<Observed<Inference[]>[]> {
    return this.guarded(async () => {
      const program = await this.slices.programFor(slice);
      return this.scheduler.map(slice.modules, (path) =>
        inferencesOf(program, program.fileAt(path)),
      );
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

  usage(slice: Slice): Promise<Tracked<Usage>[]> {
    return this.guarded(async () => {
      const compiler = await this.slices.compilerFor(slice, slice.modules);
      return this.scheduler.map(slice.modules, (path) => compiler.usage(path), 'analyse');
    });
  }

  async checkOptions(): Promise<string | undefined> {
    return checkOptionsIn(this.workspace.config.options, this.workspace.root);
  }

  matches(slice: Slice): Promise<(Matches | undefined)[]> {
    return this.guarded(async () => {
      const modules = slice.modules.filter(isModule);
      const compiler = await this.slices.resolvedFor(slice, modules);
      // An error in metadata may spoil the scopes of other modules, in a way that depends on the order.
      if (modules.some((path) => compiler.hasErrorInMetadata(path)))
        return slice.modules.map(() => undefined);
      return this.scheduler.map(slice.modules, (path) =>
        path === STANDARD_LIBRARY ? undefined : compiler.matchesIn(path),
      );
    });
  }

  check(slice: CheckSlice): Promise<Observed<Check>[]> {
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
      const found = await this.scheduler.map(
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

  declarations(slice: Slice): Promise<Declarations> {
    const [entryFile] = this.task.project.rootFiles;
    return this.guarded(async () =>
      declarationsIn(await this.slices.programFor(slice), slice.modules, entryFile),
    );
  }

  compileStyles(sheets: readonly Sheet[]): Promise<Tracked<Style>[]> {
    const { workspace } = this;
    const {
      files,
      toolchain,
      styles: { includePaths },
    } = workspace;
    const compile = (sheet: Sheet): Tracked<Style> => {
      const { css, recorder, error } = compileSheet(sheet, { files, toolchain, includePaths });
      return {
        value: { css, errors: error ? [toRecorded(error, workspace)] : [] },
        dependencies: recorder.dependenciesFrom(dirname(sheet.path)),
      };
    };
    return this.guarded(() => this.scheduler.map(sheets, compile));
  }

  emit(slice: EmitSlice): Promise<OutputFile[][]> {
    this.task.onLikelyEdits?.(slice.modules);
    return this.guarded(async () => {
      const compiler = await this.slices.resolvedFor(slice, slice.modules);
      const emit = (path: string, index: number): OutputFile[] => {
        const files = compiler.emit(path, slice.assets[index]);
        this.task.onEmit?.(path, files);
        return files;
      };
      return this.scheduler.map(slice.modules, emit, 'emit');
    });
  }

  hotUpdates(slice: EmitSlice & { edits: HotEdits }): Promise<[string, string][]> {
    return this.guarded(async () => {
      const compiler = await this.slices.resolvedFor(slice, slice.modules);
      slice.modules.forEach((path, index) => compiler.putStylesIn(path, slice.assets[index]));
      return hotUpdatesIn(compiler, slice.edits);
    });
  }

  format1Hashes(slice: EmitSlice): Promise<string[]> {
    return this.guarded(async () => {
      const compiler = await this.slices.resolvedFor(slice, slice.modules);
      return this.scheduler.map(slice.modules, (path, index) =>
        format1HashOf(compiler, path, slice.assets[index]),
      );
    });
  }

  async buildWhole(): Promise<WholeBuild> {
    await this.finish();
    return buildWhole(this.workspace, this.task.project.rootFiles);
  }

  async finish(): Promise<void> {
    this.slices.release();
  }

  /** If the compiler throws on a slice, a whole build shows what `ngc` makes of the program. */
  private async guarded<T>(work: () => T | Promise<T>): Promise<T> {
    try {
      await this.scheduler.yieldIfDue();
      return await work();
    } catch (error) {
      this.task.signal.throwIfAborted();
      // The errors of this package are about the input, and would only come again.
      if (error instanceof CannotSlice || messageOf(error).startsWith('angular-build-cache:')) {
        throw error;
      }
      // It may have stopped half way through binding a file.
      this.workspace.sourceFiles.dropWhere(() => true);
      if (isThrownDiagnostic(error))
        throw new CannotSlice('it has an error at which Angular stops');
      throw new CannotSlice(`the compiler failed on a part of it: ${messageOf(error)}`);
    }
  }
}
