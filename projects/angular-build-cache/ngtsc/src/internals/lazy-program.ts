import { CannotSlice, relativePath, type Slice } from 'angular-build-cache/internal';
import { join } from 'pathe';
import ts from 'typescript';
import type { Workspace } from '../workspace';
import type { CreateProgram } from './patched-checker';
import { precede } from './shape';
import { bind, programInternals } from './typescript';

/** Without any root file, TypeScript would leave out its library too. */
const EMPTY_ROOT = '__empty__.d.ts';

/**
 * The whole program as its checker sees it, with each file parsed only when something asks for it.
 * It starts from the files with global declarations, which a checker merges as it is made.
 */
export function createLazyProgram(
  {
    workspace,
    layout,
    options,
  }: { workspace: Workspace; layout: Slice['program']; options: ts.CompilerOptions },
  createProgram: CreateProgram,
  /** Files that replace the program's, or join it. More may come later. */
  generated: ReadonlyMap<string, ts.SourceFile>,
  /** Called when the checker asks about all files, and so may get a wrong answer. */
  onGlobalQuestion: () => void,
): ts.Program {
  const emptyRoot = join(workspace.root, EMPTY_ROOT);
  const host = workspace.createHost(layout);
  const getSourceFile: ts.CompilerHost['getSourceFile'] = (path, how) =>
    path === emptyRoot
      ? ts.createSourceFile(path, '', how)
      : (generated.get(path) ?? host.getSourceFile(path, how));
  const program = workspace.parse(
    [emptyRoot, ...layout.globals],
    { getSourceFile },
    { ...options, noLib: options.noLib },
    createProgram,
  );
  // The checker words some of its messages by these.
  Object.assign(program.getCompilerOptions(), {
    noResolve: options.noResolve,
    types: options.types,
  });

  const known = new Set(layout.paths);
  const external = new Set(layout.external);
  const merged = new Map(layout.merged);
  const loaded = new Map<string, ts.SourceFile | undefined>(
    program.getSourceFiles().map((it) => [it.fileName, it]),
  );
  const load = (path: string): ts.SourceFile | undefined => {
    if (!known.has(path) && !generated.has(path)) return undefined;
    // A program of one file is the public way to have it parsed and prepared as in any other.
    const file = workspace.parse([path], { getSourceFile }).getSourceFile(path);
    if (!file) throw new CannotSlice(`its slice lacks ${relativePath(workspace.root, path)}`);
    bind(file, options);
    return file;
  };

  program.getSourceFile = program.getSourceFileByPath = (given: string) => {
    const path = merged.get(given) ?? given;
    if (!loaded.get(path)) loaded.set(path, load(path));
    return loaded.get(path);
  };
  program.isSourceFileFromExternalLibrary = ({ fileName }) => external.has(fileName);
  const internals = programInternals(program);
  internals.getResolvedModule = ({ fileName }, name) => ({
    resolvedModule: workspace.resolver.import(name, fileName),
  });

  precede(
    internals,
    ['getFileIncludeReasons', 'getSymlinkCache', 'typesPackageExists', 'packageBundlesTypes'],
    onGlobalQuestion,
  );
  return program;
}
