import type { CliSetting, Project } from 'angular-build-cache/internal';
import { join, resolve } from 'pathe';
import ts from 'typescript';

export interface Options {
  readonly options: ts.CompilerOptions;
  readonly errors: readonly ts.Diagnostic[];
  readonly currentDirectory: string;
  /** The Angular CLI's file replacements, with absolute paths. */
  readonly replacements: ReadonlyMap<string, string>;
}

/** The options that `ngc` would hand to the compiler. */
export function optionsOf(project: Project): Options {
  const { root, configFile, cli } = project;
  const converted = ts.convertCompilerOptionsFromJson(project.compilerOptions, root);
  const options = {
    ...converted.options,
    basePath: resolve(root, cli?.routesFrom ?? '.'),
    pathsBasePath: root,
    ...(configFile === undefined ? {} : { configFilePath: join(root, configFile) }),
    ...project.angularCompilerOptions,
  } as ts.CompilerOptions;
  const currentDirectory = resolve(root, project.workingDirectory ?? '.');
  const replacements = new Map(
    Object.entries(cli?.fileReplacements ?? {}).map(([from, to]) => [
      resolve(root, from),
      resolve(root, to),
    ]),
  );
  return { options, errors: converted.errors, currentDirectory, replacements };
}

/** Options under which a module's output depends on more than records track. */
const WHOLE_PROGRAM_OPTIONS = [
  'outFile',
  'flatModuleOutFile',
  'generateExtraImportsInLocalMode',
  '_enableSelectorless',
  '_experimentalAllowEmitDeclarationOnly',
  'externalRuntimeStyles',
];

export function optionThatPreventsSlices(
  options: ts.CompilerOptions,
  cli: CliSetting | undefined,
): string | undefined {
  // Only a build for the CLI keeps track of the absolute paths that this may put into an output.
  if (options['_enableHmr'] && !cli) return '_enableHmr';
  if (options['compilationMode'] === 'experimental-local') return 'compilationMode';
  return WHOLE_PROGRAM_OPTIONS.find((name) => options[name]);
}
