import type { BuildDiagnostic } from '../api';
import { subjectOf } from '../files/paths';
import type { BuildContext } from './build-context';
import { Checker } from './checker';
import { hasErrors } from './diagnostics';
import { type BuiltModule, emitProgram } from './emitter';
import { type Program, ProgramReader } from './program-reader';

export interface Outcome {
  readonly diagnostics: BuildDiagnostic[];
  /** Empty if there are errors. */
  readonly modules: readonly BuiltModule[];
}

/**
 * A cached build from end to end. A planner remembers the last program to spare work, and so lasts
 * only while the options and the layout of the files stay the same.
 */
export class Planner {
  private readonly reader = new ProgramReader();
  private readonly checker = new Checker();
  private program: Program | undefined;

  async build(context: BuildContext, optionsChanged: () => Promise<boolean>): Promise<Outcome> {
    const program = (this.program = await this.reader.read(context));
    const syntaxErrors = program.files.flatMap(({ outline }) => outline.syntaxErrors);
    if (hasErrors(syntaxErrors)) {
      return { diagnostics: syntaxErrors.map((error) => ({ ...error })), modules: [] };
    }
    const checked = await this.checker.check(context, program);
    const { diagnostics } = checked;
    if (hasErrors(diagnostics)) return { diagnostics, modules: [] };
    return { diagnostics, modules: await emitProgram(context, checked, optionsChanged) };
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
