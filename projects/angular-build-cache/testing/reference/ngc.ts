import { formatDiagnostics, performCompilation, readConfiguration } from '@angular/compiler-cli';
import { statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import ts from 'typescript';
import type { CleanBuild } from './clean-build';

const libraries = new Map<string, ts.SourceFile | undefined>();

/** What `ngc -p` makes of a project on disk. It writes nothing; paths start at the tsconfig's folder. */
export function ngc(project: string): CleanBuild {
  const path = statSync(project).isDirectory() ? join(project, 'tsconfig.json') : project;
  const root = dirname(path);
  const { rootNames, options, errors } = readConfiguration(path);
  expect(errors).toEqual([]);
  const outputs: Record<string, string> = {};
  const disk = ts.createCompilerHost(options, true);
  const host: ts.CompilerHost = {
    ...disk,
    writeFile: (file, text, mark) =>
      (outputs[relative(root, file)] = (mark ? '\uFEFF' : '') + text),
    getSourceFile(file, how) {
      if (!file.includes('/typescript/lib/')) return disk.getSourceFile(file, how);
      if (!libraries.has(file)) libraries.set(file, disk.getSourceFile(file, how));
      return libraries.get(file);
    },
  };
  const { diagnostics } = performCompilation({ rootNames, options, host });
  const ok = diagnostics.every(({ category }) => category !== ts.DiagnosticCategory.Error);
  const format = { ...host, getCurrentDirectory: () => root };
  return {
    ok,
    outputs: ok ? outputs : {},
    diagnostics: diagnostics.map((it) => stripVTControlCharacters(formatDiagnostics([it], format))),
  };
}
