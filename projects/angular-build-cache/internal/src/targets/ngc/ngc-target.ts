import type { BuildDiagnostic, Reason } from '../../api';
import { fromRecord, hasErrors } from '../../backend/diagnostics';
import type { Check, Stage } from '../../backend/results';
import { emitProgram } from '../../emit/emit-program';
import { messageOf } from '../../errors';
import type { BuildContext } from '../../program/build-context';
import type { Planner } from '../planner';
import { outcomeOfSyntaxErrors } from '../syntax-errors';
import type { Outcome, Target } from '../target';
import { outputPlacesOf } from './output-places';
import { compileStyles } from './styles';

/** `ngc` reports each of these groups only if those before it had no error. */
const GROUPS: Stage[][] = [['types'], ['metadata', 'templates', 'extended'], ['declarations']];

/** Builds as `ngc` does, and compiles Sass too. A program with errors has no outputs. */
export const ngcTarget: Target = {
  options: { name: 'ngc' },
  namespaceOf: ({ configFile, workingDirectory = '' }) => ({
    'whether there is a tsconfig file': String(configFile !== undefined),
    'the current folder': workingDirectory,
  }),
  build: (planner, context) =>
    buildFromRecords(planner, context).catch((error: unknown) => buildWhole(context, error)),
};

async function buildFromRecords(planner: Planner, context: BuildContext): Promise<Outcome> {
  const { project } = context;
  const read = await planner.read(context);
  const unparsed = outcomeOfSyntaxErrors(read, project.root);
  if (unparsed) return unparsed;
  const program = await planner.analyse(context, read);
  const [styles, checks] = await planner.checkBeside(
    compileStyles(context, program),
    context,
    program,
  );
  const diagnostics = asNgcReports([...styles.errors, ...checks.diagnostics], project.root);
  const areInPlace = outputPlacesOf(project);
  const modules = hasErrors(diagnostics)
    ? []
    : await emitProgram(context, program, checks, {
        assets: styles.byModule,
        adapt: ({ files }, path) => (areInPlace(files, path) ? files : undefined),
      });
  return { diagnostics, checked: checks.checked, modules };
}

/** When unsure, compile. */
async function buildWhole(context: BuildContext, error: unknown): Promise<Outcome> {
  // By name, as the error may have crossed from a worker.
  if ((error as Error | undefined)?.name !== 'CannotSlice') throw error;
  const { diagnostics, checked, modules } = await (await context.backend()).buildWhole();
  const message = `the program is built whole and not cached, because ${messageOf(error)}`;
  context.warn(message);
  const reason: Reason = { kind: 'uncached', message };
  return {
    diagnostics,
    checked: new Map(checked.map((path) => [path, reason])),
    modules: hasErrors(diagnostics)
      ? []
      : modules.map(([path, files]) => ({ path, files, reason })),
  };
}

function asNgcReports(all: Check['diagnostics'], root: string): BuildDiagnostic[] {
  const reported: BuildDiagnostic[] = [];
  for (const group of GROUPS) {
    if (hasErrors(reported)) break;
    for (const wanted of group) {
      for (const it of all) if (it.stage === wanted) reported.push(fromRecord(it, root));
    }
  }
  return reported;
}
