import { defaultGatherDiagnostics, NgtscProgram, UNKNOWN_ERROR_CODE } from '@angular/compiler-cli';
import { messageOf, relativePath, type WholeBuild } from 'angular-build-cache/internal';
import ts from 'typescript';
import { isReported, toBuildDiagnostic } from './diagnostics';
import { Resources } from './resources';
import { collectInto } from './slice-program';
import type { Workspace } from './workspace';

const isError = ({ category }: ts.Diagnostic): boolean => category === ts.DiagnosticCategory.Error;

/** A clean build, step for step as `ngc` does it. It uses no record and none of the internals. */
export function buildWhole(workspace: Workspace, rootFiles: readonly string[]): WholeBuild {
  const { root, config } = workspace;
  const modules = new Map<string, [string, string][]>();
  const diagnostics = [...config.errors];
  try {
    if (diagnostics.length === 0) diagnostics.push(...compile(workspace, rootFiles, modules));
  } catch (error) {
    const overflowed =
      error instanceof Error && /call stack|too much recursion/.test(error.message);
    diagnostics.push({
      category: ts.DiagnosticCategory.Error,
      code: UNKNOWN_ERROR_CODE,
      messageText: overflowed
        ? 'The compiler ran out of stack: an expression, a template or a chain of imports is nested too deeply.'
        : `The compiler failed: ${messageOf(error)}`,
      file: undefined,
      start: undefined,
      length: undefined,
    });
  }
  return {
    diagnostics: diagnostics.filter(isReported).map((it) => toBuildDiagnostic(it, root)),
    modules: [...modules],
  };
}

function compile(
  workspace: Workspace,
  rootFiles: readonly string[],
  modules: Map<string, [string, string][]>,
): ts.Diagnostic[] {
  const { root } = workspace;
  const resources = new Resources(workspace.files, workspace.toolchain);
  const host = resources.attachTo(workspace.createHost());
  host.writeFile = (path, text, byteOrderMark, _onError, sources) => {
    const module = relativePath(root, sources?.[0]?.fileName ?? path);
    if (!modules.has(module)) modules.set(module, []);
    collectInto(modules.get(module)!, root)(path, text, byteOrderMark);
  };
  const program = new NgtscProgram(rootFiles, { ...workspace.config.options }, host);
  const found = defaultGatherDiagnostics(program);
  // Angular reads resources only once TypeScript has no complaint.
  const files = program.getTsProgram().getSourceFiles();
  const diagnostics = [...files.flatMap(({ fileName }) => resources.errorsOf(fileName)), ...found];
  return diagnostics.some(isError) ? diagnostics : [...diagnostics, ...program.emit().diagnostics];
}
