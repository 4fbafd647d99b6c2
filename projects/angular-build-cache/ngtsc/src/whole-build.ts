import { defaultGatherDiagnostics, NgtscProgram, UNKNOWN_ERROR_CODE } from '@angular/compiler-cli';
import {
  isLibrarySubject,
  messageOf,
  relativePath,
  type Sheet,
  subjectOf,
  type WholeBuild,
} from 'angular-build-cache/internal';
import ts from 'typescript';
import { compileSheet } from './compile-sheet';
import { isError, isReported, toBuildDiagnostic } from './diagnostics';
import { compileInlineStyles } from './internals/component-styles';
import { collectInto } from './outputs';
import { Resources } from './resources';
import type { Workspace } from './workspace';

/** A clean build, step for step as `ngc` does it. It uses no record, and internals only for inline Sass. */
export function buildWhole(workspace: Workspace, rootFiles: readonly string[]): WholeBuild {
  const { root, config } = workspace;
  const modules = new Map<string, [string, string][]>();
  const checked: string[] = [];
  const diagnostics = [...config.errors];
  try {
    if (diagnostics.length === 0)
      diagnostics.push(...compile(workspace, rootFiles, modules, checked));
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
    checked,
    modules: [...modules],
  };
}

function compile(
  workspace: Workspace,
  rootFiles: readonly string[],
  modules: Map<string, [string, string][]>,
  checked: string[],
): ts.Diagnostic[] {
  const { root, files, toolchain, styles } = workspace;
  const styleErrors: ts.Diagnostic[] = [];
  const cssOf = (sheet: Sheet): string => {
    if (!styles.compile) return '';
    const { css, error } = compileSheet(sheet, {
      files,
      toolchain,
      includePaths: styles.includePaths,
    });
    if (error) styleErrors.push(error);
    return css;
  };
  const resources = new Resources(files, {
    skips: () => false,
    standInFor: (path) => (/\.s[ac]ss$/.test(path) ? cssOf({ path }) : undefined),
  });
  const host = resources.attachTo(workspace.createHost());
  host.writeFile = (path, text, byteOrderMark, _onError, sources) => {
    const module = relativePath(root, sources?.[0]?.fileName ?? path);
    if (!modules.has(module)) modules.set(module, []);
    collectInto(modules.get(module)!, root)(path, text, byteOrderMark);
  };
  const program = new NgtscProgram(rootFiles, { ...workspace.config.options }, host);
  const found = defaultGatherDiagnostics(program);
  const { inlineStyleLanguage: language } = styles;
  // Angular reads resources only once TypeScript has no complaint.
  if ((language === 'scss' || language === 'sass') && !found.some(isError)) {
    compileInlineStyles(program, (path, text) => cssOf({ path, inline: { text, language } }));
  }
  for (const file of program.getTsProgram().getSourceFiles()) {
    const isSkipped =
      program.compiler.ignoreForDiagnostics.has(file) ||
      (file.isDeclarationFile && workspace.config.options.skipLibCheck);
    if (!isSkipped && !isLibrarySubject(subjectOf(root, file.fileName)))
      checked.push(relativePath(root, file.fileName));
  }
  const diagnostics = [...styleErrors, ...found];
  return diagnostics.some(isError) ? diagnostics : [...diagnostics, ...program.emit().diagnostics];
}
