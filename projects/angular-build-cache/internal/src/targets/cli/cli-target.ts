import { dirname, resolve } from 'pathe';
import type { AnalysedProgram } from '../../analysis/analyser';
import { hasErrors } from '../../backend/diagnostics';
import type { CliOptions, Project } from '../../backend/project';
import type { Check } from '../../backend/results';
import type { Hash } from '../../codec';
import { emitProgram } from '../../emit/emit-program';
import type { EmitPlan } from '../../emit/output.kind';
import type { Result } from '../../engine/kind';
import { isInside } from '../../files/paths';
import type { BuildContext } from '../../program/build-context';
import type { Program } from '../../program/program-reader';
import { declarationsOf } from '../library/declarations.kind';
import { outputPlacesOf } from '../ngc/output-places';
import type { Target } from '../target';
import { bundleStyles, withWorkers } from './bundles';
import type { CliHost } from './cli-host';
import { forecastOf } from './forecast';
import { asTheCliReports } from './messages';
import { asRunFromHere } from './run-from-here';
import { hotUpdatesOf, missingFilesOf, resourcesOf, warmUp } from './watching';

/**
 * Builds as the Angular CLI's compilation does. The CLI bundles styles and workers itself, hears of
 * every stage's diagnostics, and takes the modules' code whatever errors they have. A build may begin
 * before the CLI is there to ask for it.
 */
export function cliTarget(options: CliOptions, cli: Promise<CliHost>): Target {
  return {
    ...warmUpTarget(options),
    async build(planner, context) {
      const { hash } = context;
      const read = await planner.read(context);
      cli.then((host) => host.foresee(() => forecastOf(context, read))).catch(() => undefined);
      let bundling!: ReturnType<typeof bundleStyles>;
      const program = await planner.analyse(context, read, (analyses) => {
        bundling = cli.then((host) => bundleStyles(context, host, { ...read, analyses }));
        bundling.catch(() => undefined);
      });
      const host = await cli;
      host.review({
        paths: program.graph.paths,
        hasUndeclaredComponent: program.model.classes.hasUndeclaredComponent(),
      });
      const [styles, checks] = await planner.checkBeside(bundling, context, program);
      const assets = await withWorkers(context, host, program, checks.results, styles);
      const { extraKeyOf, adapt } = options.isLibrary
        ? await planOfLibrary(context, program)
        : planOfApplication(context, program);
      const modules = await emitProgram(context, program, checks, {
        assets,
        extraKeyOf: (node) => errorsKeyOf(checks.results.get(node)!, hash) + extraKeyOf(node),
        adapt,
      });
      const { diagnostics, messages } = asTheCliReports(context, program, checks.diagnostics);
      const resources = resourcesOf(program);
      const edits = host.hotEditsAmong(resources);
      host.receive({
        messages,
        resources,
        missing: hasErrors(diagnostics) ? missingFilesOf(context, program) : [],
        hotUpdates: edits && (await hotUpdatesOf(context, program, assets, edits)),
      });
      return { diagnostics, checked: checks.checked, modules };
    },
  };
}

/** Builds nothing, but has the compiler ready for the first edit under a server. */
export function warmUpTarget(options: CliOptions): Target {
  return {
    options,
    namespaceOf: ({ configFile = '' }) => ({
      'the version of @angular/build': options.version,
      'the file replacements': JSON.stringify(options.fileReplacements),
      'whether there is a server': JSON.stringify([options.routesFrom]),
      // TypeScript seeks types from there. Not the file's name, which Nx makes up anew in each run.
      'the folder of the tsconfig': dirname(configFile),
      ...(options.isLibrary && { 'the builder': 'library' }),
    }),
    async build(planner, context) {
      await warmUp(context, await planner.analyse(context, await planner.read(context)));
      return { diagnostics: [], checked: new Map(), modules: [] };
    },
  };
}

type OutputPlan = Required<Omit<EmitPlan, 'assets'>>;

const planOfApplication = ({ project, hash }: BuildContext, { files }: Program): OutputPlan => ({
  extraKeyOf: (node) => placeKeyOf(files[node].path, project, hash),
  adapt: (output, path) => asRunFromHere(output, path, project),
});

/** A library has declaration files and source maps too, which lie beside their modules. */
async function planOfLibrary(context: BuildContext, program: AnalysedProgram): Promise<OutputPlan> {
  const { hashes } = await declarationsOf(context, program);
  const areInPlace = outputPlacesOf(context.project);
  return {
    extraKeyOf: (node) => `${hashes.get(node)} ${context.project.workingDirectory ?? ''}`,
    adapt: ({ files }, path) => (areInPlace(files, path) ? files : undefined),
  };
}

/**
 * With `isolatedModules`, a module's code does not depend on its imports unless it has errors. The
 * CLI emits such a module too, so its output is then valid only for the program that it failed in.
 */
function errorsKeyOf({ value, dependencies }: Result<Check>, hash: Hash): string {
  if (!hasErrors(value.diagnostics)) return '';
  return hash(JSON.stringify(dependencies.filter(([type]) => type === 'program')));
}

/** Hot replacement knows a component outside the root folders by its absolute path. */
function placeKeyOf(path: string, project: Project, hash: Hash): string {
  const { root, compilerOptions: options, workingDirectory = '.' } = project;
  if (!project.angularCompilerOptions['_enableHmr']) return '';
  const rootDirs = [options['rootDirs'] ?? options['rootDir'] ?? workingDirectory].flat();
  return rootDirs.some((it) => isInside(resolve(root, String(it)), path)) ? '' : hash(path);
}
