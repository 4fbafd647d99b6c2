import type { BuildDiagnostic, Reason } from '../api';
import { subjectOf } from '../files/paths';
import { type Program, ProgramReader } from '../program/program-reader';
import { Analyser } from './analyser';
import type { BuildContext } from './build-context';
import { Checker } from './checker';
import { asReported, hasErrors } from './diagnostics';
import { type BuiltModule, emitProgram } from './emitter';
import { compileStyles } from './styles';

export interface Outcome {
  readonly diagnostics: BuildDiagnostic[];
  /** The modules whose diagnostics were computed anew. */
  readonly checked: ReadonlyMap<string, Reason>;
  /** Empty if there are errors. */
  readonly modules: readonly BuiltModule[];
}

/**
 * A cached build from end to end. A planner remembers the last program to spare work, and so lasts
 * only while the options and the layout of the files stay the same.
 */
export class Planner {
  private readonly reader = new ProgramReader();
  private readonly analyser = new Analyser();
  private readonly checker = new Checker();
  private program: Program | undefined;

  async build(context: BuildContext): Promise<Outcome> {
    const program = (this.program = await this.reader.read(context));
    const syntaxErrors = program.files.flatMap(({ outline }) => outline.syntaxErrors);
    if (hasErrors(syntaxErrors)) {
      return {
        diagnostics: syntaxErrors.map((error) => ({ ...error })),
        checked: new Map(),
        modules: [],
      };
    }
    const analysed = await this.analyser.analyse(context, program);
    // Side by side, for a backend that has a second thread. Neither may outlast a failed build.
    const steps = [
      compileStyles(context, analysed),
      this.checker.check(context, analysed),
    ] as const;
    await Promise.allSettled(steps);
    const [styles, { checks, checked, diagnostics: found }] = await Promise.all(steps);
    const diagnostics = asReported(context, [...styles.errors, ...found]);
    const modules = hasErrors(diagnostics)
      ? []
      : await emitProgram(context, analysed, checks, styles.byModule);
    return { diagnostics, checked, modules };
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
