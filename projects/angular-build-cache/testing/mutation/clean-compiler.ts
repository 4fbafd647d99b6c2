import { formatDiagnostics, performCompilation, UNKNOWN_ERROR_CODE } from '@angular/compiler-cli';
import { stripVTControlCharacters } from 'node:util';
import { relative, resolve } from 'pathe';
import ts from 'typescript';
import type { CleanBuild, Sources } from '../reference/clean-build';
import type { Project } from './project';

export interface Reference extends CleanBuild {
  /** Angular threw, and its diagnostic is a stack trace. */
  crashed: boolean;
}

/**
 * Builds a project as `ngc` does. Its builds share what they find on disk, parsed typings included,
 * but none of the given sources, and nothing with the library.
 */
export class CleanCompiler {
  private readonly disk: ts.CompilerHost;

  constructor(private readonly project: Project) {
    const { root, forNgc } = project;
    const host = ts.createCompilerHost(forNgc, true);
    // No mutation adds or removes a file, so a name always leads to the same one.
    const resolutions = ts.createModuleResolutionCache(root, host.getCanonicalFileName, forNgc);
    const typings = new Map<string, ts.SourceFile | undefined>();
    this.disk = {
      ...host,
      getCurrentDirectory: () => root,
      getNewLine: () => '\n',
      fileExists: remembering(host.fileExists),
      directoryExists: remembering(host.directoryExists!),
      realpath: remembering(host.realpath!),
      readFile: remembering(host.readFile),
      getModuleResolutionCache: () => resolutions,
      resolveModuleNames: (names, from) =>
        names.map(
          (name) => ts.resolveModuleName(name, from, forNgc, host, resolutions).resolvedModule,
        ),
      getSourceFile(path, how) {
        // Angular changes other files, and one that is asked for by a bare target lacks its format.
        const isShared = /\.d\.[cm]?ts$/.test(path) && typeof how === 'object';
        if (!isShared) return host.getSourceFile(path, how);
        if (!typings.has(path)) typings.set(path, host.getSourceFile(path, how));
        return typings.get(path);
      },
    };
  }

  build(rootFiles: readonly string[], sources: Sources): Reference {
    const { root, forNgc } = this.project;
    const texts = new Map(Object.entries(sources).map(([path, it]) => [resolve(root, path), it]));
    const outputs: Record<string, string> = {};
    const host: ts.CompilerHost = {
      ...this.disk,
      readFile: (path) => texts.get(path) ?? this.disk.readFile(path),
      getSourceFile: (path, how) =>
        texts.has(path)
          ? ts.createSourceFile(path, texts.get(path)!, how, true)
          : this.disk.getSourceFile(path, how),
      writeFile: (path, text, mark) =>
        (outputs[relative(root, path)] = (mark ? '\uFEFF' : '') + text),
    };
    const rootNames = rootFiles.map((path) => resolve(root, path));
    const { diagnostics } = performCompilation({ rootNames, options: { ...forNgc }, host });
    const ok = diagnostics.every(({ category }) => category !== ts.DiagnosticCategory.Error);
    return {
      ok,
      outputs: ok ? outputs : {},
      diagnostics: diagnostics.map((it) => stripVTControlCharacters(formatDiagnostics([it], host))),
      crashed: diagnostics.some(({ code }) => code === UNKNOWN_ERROR_CODE),
    };
  }
}

function remembering<T>(ask: (path: string) => T): (path: string) => T {
  const answers = new Map<string, T>();
  return (path) => {
    if (!answers.has(path)) answers.set(path, ask(path));
    return answers.get(path)!;
  };
}
