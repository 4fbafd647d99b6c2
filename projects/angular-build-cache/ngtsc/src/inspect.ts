import {
  type Backend,
  CannotSlice,
  isInside,
  type ProgramShape,
  relativePath,
} from 'angular-build-cache/internal';
import ts from 'typescript';
import { programInternals, twinOf } from './internals/typescript';
import { optionThatPreventsSlices } from './options';
import type { Workspace } from './workspace';

type Expected = Parameters<Backend['inspect']>[0];

/**
 * Looks at the whole program's list of files, for what no slice could show: errors about that list,
 * and any difference between it and the planner's.
 */
export function inspect(
  workspace: Workspace,
  rootFiles: readonly string[],
  expected: Expected,
): ProgramShape {
  const { options, errors } = workspace.config;
  const option = optionThatPreventsSlices(options, workspace.target);
  if (option) throw new CannotSlice(`the option ${option} makes its modules depend on each other`);
  if (expected.paths.some((path) => path.includes('r3_symbols.ts')))
    throw new CannotSlice('it may be Angular itself');

  const program = ts.createProgram(rootFiles, options, sketchingHost(workspace, expected));
  const internals = programInternals(program);
  const tracked = new Set(expected.paths);
  const files = program
    .getSourceFiles()
    .filter(
      ({ fileName }) => tracked.has(fileName) || !isInside(workspace.libraryDirectory, fileName),
    );
  if (
    errors.length > 0 ||
    program.getOptionsDiagnostics().length > 0 ||
    files.some((file) => internals.getProgramDiagnostics(file).length > 0)
  ) {
    throw new CannotSlice('TypeScript objects to its options or its list of files');
  }

  const external = new Set(expected.external);
  const merged = new Map(expected.merged);
  const own = files.filter((file) => !twinOf(file));
  const surprise =
    files.find((file) => twinOf(file)?.fileName !== merged.get(file.fileName))?.fileName ??
    own.find(({ fileName }, index) => fileName !== expected.paths[index])?.fileName ??
    expected.paths[own.length] ??
    own.find(
      (file) =>
        !file.isDeclarationFile &&
        external.has(file.fileName) !== program.isSourceFileFromExternalLibrary(file),
    )?.fileName;
  if (surprise !== undefined) {
    throw new CannotSlice(
      `TypeScript reaches ${relativePath(workspace.root, surprise)} in a way that is not tracked`,
    );
  }

  const { rootDir, outDir, declarationDir, sourceRoot, mapRoot } = options;
  const infersRoot = !rootDir && (outDir ?? declarationDir ?? sourceRoot ?? mapRoot);
  const common = internals.getCommonSourceDirectory().replace(/(.)\/$/, '$1');
  return {
    sourceRoot: infersRoot && common ? relativePath(workspace.root, common) : undefined,
    checksStandardLibrary: !options.skipLibCheck && !options.skipDefaultLibCheck,
  };
}

/** A new file must not have all others parsed, so their imports stand for those that are not yet. */
function sketchingHost(workspace: Workspace, expected: Expected): ts.CompilerHost {
  const { paths, globals, references } = expected;
  const host = workspace.createHost(expected);
  const sketched = new Map(paths.map((path, index) => [path, references[index]]));
  for (const path of globals) sketched.delete(path);
  return {
    ...host,
    getSourceFile(path, how) {
      const imports = sketched.get(path);
      if (
        !imports ||
        imports.some(({ kind }) => kind !== 'import') ||
        workspace.sourceFiles.has(path)
      ) {
        return host.getSourceFile(path, how);
      }
      return ts.createSourceFile(
        path,
        imports.map(({ name }) => `import ${JSON.stringify(name)};`).join(''),
        how,
      );
    },
  };
}
