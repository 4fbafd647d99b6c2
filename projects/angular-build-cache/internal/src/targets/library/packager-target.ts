import { dirname } from 'pathe';
import type { AnalysedProgram } from '../../analysis/analyser';
import { quote } from '../../analysis/sources';
import { CannotSlice } from '../../backend/backend';
import { fromRecord, hasErrors, withPaths } from '../../backend/diagnostics';
import type { PackagerOptions } from '../../backend/project';
import type { Checks } from '../../check/checker';
import { emitProgram } from '../../emit/emit-program';
import { locateRecorded } from '../../files/dependencies';
import { locate } from '../../files/paths';
import { bundleStyles } from '../cli/bundles';
import type { CliHost } from '../cli/cli-host';
import { outputPlacesOf } from '../ngc/output-places';
import { outcomeOfSyntaxErrors } from '../syntax-errors';
import type { Target } from '../target';
import { declarationsOf } from './declarations.kind';
import { privateClassIn } from './private-classes';

/** ng-packagr, for the length of one entry point's build. Paths are absolute. */
export interface PackagerHost extends Pick<CliHost, 'bundleStyles'> {
  /** Takes what a `BuildResult` has no place for. It comes only if there is no error. */
  receive(findings: PackagerFindings): void;
}

export interface PackagerFindings {
  /** Each file of the program, with its templates. */
  readonly templates: ReadonlyMap<string, readonly string[]>;
  /** As ng-packagr prints them, from the root. */
  readonly warnings: readonly string[];
}

/** Builds one entry point as ng-packagr's compilation does. One with errors has no outputs. */
export function packagerTarget(options: PackagerOptions, host: PackagerHost): Target {
  return {
    options,
    // Without the entry point, so that all of a package share the records of their typings.
    namespaceOf: ({ configFile = '' }) => ({
      'the version of ng-packagr': options.version,
      'the folder of the tsconfig': dirname(configFile),
    }),
    async build(planner, context) {
      const { project, hash } = context;
      const read = await planner.read(context);
      const unparsed = outcomeOfSyntaxErrors(read, project.root);
      if (unparsed) return unparsed;
      const program = await planner.analyse(context, read);
      const bundling = bundleStyles(context, host, program);
      const [assets, checks] = await planner.checkBeside(bundling, context, program);
      const { checked } = checks;
      const diagnostics = checks.diagnostics.map((it) => fromRecord(it, project.root));
      if (hasErrors(diagnostics)) return { diagnostics, checked, modules: [] };

      const { hashes, exported } = await declarationsOf(context, program);
      const hidden = privateClassIn(program, exported);
      if (hidden) throw new CannotSlice(`its entry point does not export ${quote(hidden)}`);
      const areInPlace = outputPlacesOf({ ...project, compilerOptions: { ...options.entryPoint } });
      const place = hash(JSON.stringify(options.entryPoint));
      const modules = await emitProgram(context, program, checks, {
        assets,
        extraKeyOf: (node) => place + hashes.get(node),
        adapt: ({ files }, path) => (areInPlace(files, path) ? files : undefined),
      });
      host.receive({
        templates: templatesOf(program, project.root),
        warnings: warningsOf(program, checks, project.root),
      });
      return { diagnostics, checked, modules };
    },
  };
}

function templatesOf({ files, resourcesOf }: AnalysedProgram, root: string): Map<string, string[]> {
  return new Map(
    files.map(({ path, directory }, node) => [
      path,
      resourcesOf(node)
        .filter(([type]) => type === 'text')
        .map(([, name]) => locateRecorded(root, directory, name)),
    ]),
  );
}

function warningsOf({ files }: AnalysedProgram, { results }: Checks, root: string): string[] {
  return files.flatMap(({ path }, node) =>
    (results.get(node)?.value.diagnostics ?? []).map((warning) => {
      // ng-packagr asks for these by the file that they point to, which changes their order.
      const isElsewhere = warning.stage === 'metadata' && locate(root, warning.path ?? '') !== path;
      if (isElsewhere || !warning.forTarget)
        throw new CannotSlice('one of its warnings is about another file');
      return withPaths(warning.forTarget, root);
    }),
  );
}
