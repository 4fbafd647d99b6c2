import {
  type Analysis,
  type Backend,
  type BackendTask,
  CannotSlice,
  type Check,
  type Emit,
  messageOf,
  type Outline,
  type ProgramFiles,
  type ProgramShape,
  type Reference,
  type Resolution,
  type Slice,
  type WholeBuild,
} from 'angular-build-cache/internal';
import { inspect } from './inspect';
import { outlinesOf } from './outline';
import { SliceProgram } from './slice-program';
import { buildWhole } from './whole-build';
import type { Workspace } from './workspace';

/** How long the compiler holds its thread before an abort or a progress report gets a turn. */
const TURN_MILLISECONDS = 100;

/** Answers the planner's questions with the real compiler, for one build. */
export class NgtscBackend implements Backend {
  private program: SliceProgram | undefined;
  private turnStart = performance.now();

  constructor(
    private readonly task: BackendTask,
    private readonly workspace: Workspace,
  ) {}

  resolve(references: readonly (Reference & { directory: string })[]): Promise<Resolution[]> {
    return this.guarded(() => references.map((it) => this.workspace.resolver.resolve(it)));
  }

  outline(paths: readonly string[]): Promise<Outline[]> {
    this.task.report({ type: 'progress', phase: 'scan', done: 0, total: paths.length });
    return this.guarded(() => outlinesOf(this.workspace, paths));
  }

  inspect(files: ProgramFiles): Promise<ProgramShape> {
    return this.guarded(() => inspect(this.workspace, this.task.project.rootFiles, files));
  }

  analyse(slice: Slice): Promise<Analysis[]> {
    return this.forEachTarget('analyse', slice, (program) => (path) => program.analyse(path));
  }

  usage(slice: Slice): Promise<string[]> {
    return this.forEachTarget('analyse', slice, (program) => (path) => program.usage(path));
  }

  check(slice: Slice): Promise<Check[]> {
    return this.forEachTarget('check', slice, (program) => {
      program.prepareChecks(slice.targets);
      return (path) => program.check(path);
    });
  }

  emit(slice: Slice): Promise<Emit[]> {
    return this.forEachTarget('emit', slice, (program) => {
      program.prepareEmit(slice.targets);
      return (path) => program.emit(path);
    });
  }

  async buildWhole(): Promise<WholeBuild> {
    await this.finish();
    return buildWhole(this.workspace, this.task.project.rootFiles);
  }

  async finish(): Promise<void> {
    this.program = undefined;
    // TypeScript marks a used member on its symbol, which would outlive the file that used it.
    if (this.workspace.config.options.noUnusedLocals) {
      this.workspace.sourceFiles.dropWhere((file) => !file.isDeclarationFile);
    }
  }

  private forEachTarget<T>(
    phase: 'analyse' | 'check' | 'emit',
    slice: Slice,
    prepare: (program: SliceProgram) => (path: string) => T,
  ): Promise<T[]> {
    const total = slice.targets.length;
    this.task.report({ type: 'progress', phase, done: 0, total });
    return this.guarded(async () => {
      if (!this.program?.covers(slice)) {
        this.program = undefined;
        this.program = new SliceProgram(this.workspace, slice);
      }
      const answer = prepare(this.program);
      const answers: T[] = [];
      for (const path of slice.targets) {
        await this.takeTurns();
        answers.push(answer(path));
        this.task.report({ type: 'progress', phase, done: answers.length, total });
      }
      return answers;
    });
  }

  /** If the compiler throws on a slice, a whole build shows what `ngc` makes of the program. */
  private async guarded<T>(work: () => T | Promise<T>): Promise<T> {
    try {
      await this.takeTurns();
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

  private async takeTurns(): Promise<void> {
    if (performance.now() - this.turnStart > TURN_MILLISECONDS) {
      await new Promise((resolve) => setTimeout(resolve));
      this.turnStart = performance.now();
    }
    this.task.signal.throwIfAborted();
  }
}
