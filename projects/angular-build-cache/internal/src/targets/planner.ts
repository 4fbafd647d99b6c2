import { type AnalysedProgram, Analyser } from '../analysis/analyser';
import { Checker, type Checks, lacksMostChecks } from '../check/checker';
import { subjectOf } from '../files/paths';
import type { BuildContext } from '../program/build-context';
import { type Program, ProgramReader } from '../program/program-reader';

/**
 * The steps that every target takes before it emits. A planner keeps what it derived from the last
 * program's records, and so lasts only while the options and the layout of the files stay the same.
 */
export class Planner {
  private readonly reader = new ProgramReader();
  private readonly analyser = new Analyser();
  private readonly checker = new Checker();
  private program: Program | undefined;

  async read(context: BuildContext): Promise<Program> {
    return (this.program = await this.reader.read(context));
  }

  async analyse(
    context: BuildContext,
    program: Program,
    onAnalyses?: (analyses: AnalysedProgram['analyses']) => void,
  ): Promise<AnalysedProgram> {
    return this.analyser.analyse(
      context,
      program,
      await lacksMostChecks(context, program),
      onAnalyses,
    );
  }

  /** Checks while another thread does the styles. Neither may outlast a failed build. */
  async checkBeside<Styles>(
    styles: Promise<Styles>,
    context: BuildContext,
    program: AnalysedProgram,
  ): Promise<[Styles, Checks]> {
    const checks = this.checker.check(context, program);
    await Promise.allSettled([styles, checks]);
    return Promise.all([styles, checks]);
  }

  /** The files and folders that the last program has records for. */
  subjects(root: string): Set<string> {
    const files = this.program?.files ?? [];
    const directories = new Set([root, ...files.map(({ directory }) => directory)]);
    return new Set([
      ...files.map(({ subject }) => subject),
      ...[...directories].map((directory) => `${subjectOf(root, directory)}/`),
    ]);
  }
}
