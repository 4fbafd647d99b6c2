import type { Project } from 'angular-build-cache/internal';
import { join, resolve } from 'pathe';
import ts from 'typescript';
import type { CompilerTarget } from './targets/compiler-target';

export interface Options {
  readonly options: ts.CompilerOptions;
  readonly errors: readonly ts.Diagnostic[];
  readonly currentDirectory: string;
  readonly replacements: CompilerTarget['replacements'];
}

/** The options that `ngc` would hand to the compiler. */
export function optionsOf(project: Project, target: CompilerTarget): Options {
  const { basePath, replacements } = target;
  const { root, configFile } = project;
  const converted = ts.convertCompilerOptionsFromJson(project.compilerOptions, root);
  const options = {
    ...converted.options,
    basePath,
    pathsBasePath: root,
    ...(configFile === undefined ? {} : { configFilePath: join(root, configFile) }),
    ...project.angularCompilerOptions,
    ...target.options,
  } as ts.CompilerOptions;
  const currentDirectory = resolve(root, project.workingDirectory ?? '.');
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
  { untrackedOptions }: CompilerTarget,
): string | undefined {
  if (options['compilationMode'] === 'experimental-local') return 'compilationMode';
  return [...untrackedOptions, ...WHOLE_PROGRAM_OPTIONS].find((name) => options[name]);
}
