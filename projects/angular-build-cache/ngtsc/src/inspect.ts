import {
  CannotSlice,
  isInside,
  type ProgramFiles,
  type ProgramShape,
  relativePath,
} from 'angular-build-cache/internal';
import ts from 'typescript';
import { programInternals } from './internals';
import { optionThatPreventsSlices } from './options';
import type { Workspace } from './workspace';

/**
 * Looks at the whole program, parsed but not checked, for what no slice could show: errors about the
 * set of files, and any difference between that set and the planner's.
 */
export function inspect(
  workspace: Workspace,
  rootFiles: readonly string[],
  expected: ProgramFiles,
): ProgramShape {
  const { options, errors } = workspace.config;
  const option = optionThatPreventsSlices(options);
  if (option) throw new CannotSlice(`the option ${option} ties its modules together`);

  const program = ts.createProgram(rootFiles, options, workspace.createHost());
  const internals = programInternals(program);
  const files = program
    .getSourceFiles()
    .filter(({ fileName }) => !isInside(workspace.libraryDirectory, fileName));
  if (
    errors.length > 0 ||
    program.getOptionsDiagnostics().length > 0 ||
    files.some((file) => internals.getProgramDiagnostics(file).length > 0)
  ) {
    throw new CannotSlice('TypeScript objects to its options or its list of files');
  }

  const tracked = new Set(expected.paths);
  const external = new Set(expected.external);
  const sources = files.filter((file) => !file.isDeclarationFile);
  const expectedSources = expected.paths.filter(
    (path) => !(program.getSourceFile(path)?.isDeclarationFile ?? /\.d\.[cm]?ts$/.test(path)),
  );
  const surprise =
    files.find(({ fileName }) => !tracked.has(fileName))?.fileName ??
    expectedSources.find((path, index) => sources[index]?.fileName !== path) ??
    sources.find(
      (file) => external.has(file.fileName) !== program.isSourceFileFromExternalLibrary(file),
    )?.fileName;
  if (surprise !== undefined) {
    const path = relativePath(workspace.root, surprise);
    throw new CannotSlice(`TypeScript reaches ${path} in a way that is not tracked`);
  }

  const { rootDir, outDir, declarationDir, sourceRoot, mapRoot } = options;
  const infersRoot = !rootDir && (outDir ?? declarationDir ?? sourceRoot ?? mapRoot);
  const common = internals.getCommonSourceDirectory().replace(/(.)\/$/, '$1');
  return {
    sourceRoot: infersRoot && common ? relativePath(workspace.root, common) : undefined,
    checksStandardLibrary: !options.skipLibCheck && !options.skipDefaultLibCheck,
  };
}
