import type { BuildDiagnostic, Reason } from '../api';
import type { CliTask } from '../cli';
import { subjectOf } from '../files/paths';
import { type Program, ProgramReader } from '../program/program-reader';
import { Analyser } from './analyser';
import type { BuildContext } from './build-context';
import { Checker } from './checker';
import { bundleStyles, hiddenNeedsOf, withWorkers } from './cli/bundles';
import { asTheCliReports } from './cli/messages';
import { hotUpdatesOf, missingFilesOf, rehearse, resourcesOf } from './cli/watching';
import { asReported, fromRecord, hasErrors } from './diagnostics';
import { type BuiltModule, emitProgram } from './emitter';
import { compileStyles } from './styles';

export interface Outcome {
  readonly diagnostics: BuildDiagnostic[];
  /** The modules whose diagnostics were computed anew. */
  readonly checked: ReadonlyMap<string, Reason>;
  /** Empty if there are errors, except for the Angular CLI. */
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
    return context.cli
      ? this.buildForCli(context, context.cli, program)
      : this.buildAsNgc(context, program);
  }

  private async buildAsNgc(context: BuildContext, program: Program): Promise<Outcome> {
    const syntaxErrors = program.files.flatMap(({ outline }) => outline.syntaxErrors);
    if (hasErrors(syntaxErrors)) {
      const diagnostics = syntaxErrors.map((it) => fromRecord(it, context.project.root));
      return { diagnostics, checked: new Map(), modules: [] };
    }
    const analysed = await this.analyser.analyse(context, program);
    const [styles, { checks, checked, diagnostics: found }] = await sideBySide(
      compileStyles(context, analysed),
      this.checker.check(context, analysed),
    );
    const diagnostics = asReported(context, [...styles.errors, ...found]);
    const modules = hasErrors(diagnostics)
      ? []
      : await emitProgram(context, analysed, checks, styles.byModule);
    return { diagnostics, checked, modules };
  }

  /** No error stops it: the bundler goes on too, and has messages of its own about the code. */
  private async buildForCli(
    context: BuildContext,
    cli: CliTask,
    program: Program,
  ): Promise<Outcome> {
    const analysed = await this.analyser.analyse(context, program);
    cli.review?.({
      paths: program.graph.paths,
      hasUndeclaredComponent: analysed.surroundings.classes.hasUndeclaredComponent(),
    });
    const [styles, { checks, checked, diagnostics: found }] = await sideBySide(
      bundleStyles(context, cli, analysed),
      this.checker.check(context, analysed),
    );
    const bundles = await withWorkers(context, cli, analysed, checks, styles);
    const modules = await emitProgram(context, analysed, checks, bundles, (node) =>
      hiddenNeedsOf(context, analysed.files[node], checks.get(node)!),
    );
    const { diagnostics, messages } = asTheCliReports(context, program, found);
    cli.receive({
      messages,
      resources: resourcesOf(analysed),
      missing: hasErrors(diagnostics) ? missingFilesOf(context, analysed) : [],
      hotUpdates: cli.hotEdits && (await hotUpdatesOf(context, analysed, bundles, cli.hotEdits)),
    });
    if (cli.isRehearsal) await rehearse(context, analysed, bundles);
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

/** For where a second thread does the styles. Neither step may outlast a failed build. */
async function sideBySide<A, B>(first: Promise<A>, second: Promise<B>): Promise<[A, B]> {
  await Promise.allSettled([first, second]);
  return Promise.all([first, second]);
}
