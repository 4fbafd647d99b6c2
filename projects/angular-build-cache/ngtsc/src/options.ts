import type { Project } from 'angular-build-cache/internal';
import { join, resolve } from 'pathe';
import ts from 'typescript';

export interface Options {
  readonly options: ts.CompilerOptions;
  readonly errors: readonly ts.Diagnostic[];
  readonly currentDirectory: string;
}

/** The options that `ngc` would hand to the compiler. */
export function optionsOf(project: Project): Options {
  const { root, configFile } = project;
  const converted = ts.convertCompilerOptionsFromJson(project.compilerOptions, root);
  const options = {
    ...converted.options,
    basePath: root,
    pathsBasePath: root,
    ...(configFile === undefined ? {} : { configFilePath: join(root, configFile) }),
    ...project.angularCompilerOptions,
  } as ts.CompilerOptions;
  const currentDirectory = resolve(root, project.workingDirectory ?? '.');
  return { options, errors: converted.errors, currentDirectory };
}

/** Options under which a module's output depends on more than records track. */
const WHOLE_PROGRAM_OPTIONS = [
  'outFile',
  'flatModuleOutFile',
  'generateExtraImportsInLocalMode',
  '_enableHmr',
  '_enableSelectorless',
  '_experimentalAllowEmitDeclarationOnly',
  'externalRuntimeStyles',
];

export function optionThatPreventsSlices(options: ts.CompilerOptions): string | undefined {
  if (options['compilationMode'] === 'experimental-local') return 'compilationMode';
  return WHOLE_PROGRAM_OPTIONS.find((name) => options[name]);
}
