import { formatDiagnostics, readConfiguration } from '@angular/compiler-cli';
import type { Tsconfig } from 'angular-build-cache';
import { readProject } from 'angular-build-cache/node';
import { dirname, relative, resolve } from 'pathe';
import ts from 'typescript';
import type { Program } from './program';
import { decoratorCalls, fieldsNamed, findAll, isModule, parse } from './syntax';

/** A project as it was on disk. Each side has read the tsconfig in its own way. */
export interface Project {
  root: string;
  program: Program;
  forCache: Tsconfig;
  forNgc: ts.CompilerOptions;
}

/** Checking the typings of packages again would be most of the cost of each clean build. */
const OVERRIDES = { skipLibCheck: true };

export async function loadProject(tsconfigPath: string): Promise<Project> {
  const { root, tsconfig } = await readProject(tsconfigPath);
  const { compilerOptions, angularCompilerOptions, configFile } = tsconfig;
  const { rootNames, options, errors } = readConfiguration(resolve(root, configFile!), OVERRIDES);
  if (errors.length > 0) throw new Error(formatDiagnostics(errors));
  return {
    root,
    program: readProgram(root, rootNames, options),
    forCache: {
      compilerOptions: { ...compilerOptions, ...OVERRIDES },
      angularCompilerOptions,
      configFile,
    },
    forNgc: options,
  };
}

function readProgram(root: string, rootNames: string[], options: ts.CompilerOptions): Program {
  const cache = ts.createModuleResolutionCache(root, (path) => path, options);
  const resolveImport = (name: string, from: string): string | undefined =>
    ts.resolveModuleName(name, from, options, ts.sys, cache).resolvedModule?.resolvedFileName;
  const isOwn = (path: string): boolean =>
    !relative(root, path).includes('node_modules/') && ts.sys.fileExists(path);

  const sources: Record<string, string> = {};
  const imports = new Map<string, string[]>();
  const found = new Set(rootNames.filter(isOwn));
  for (const path of found) {
    // `ngc` does not compile Sass, so both sides get empty sheets.
    const text = /\.s[ac]ss$/.test(path) ? '' : ts.sys.readFile(path)!;
    const { importedFiles, referencedFiles } = ts.preProcessFile(isModule(path) ? text : '');
    const beside = [...referencedFiles.map((it) => it.fileName), ...resourcesOf(path, text)];
    const targets = [
      ...importedFiles.flatMap(({ fileName }) => resolveImport(fileName, path) ?? []),
      ...beside.map((name) => resolve(dirname(path), name)),
    ].filter(isOwn);
    for (const target of targets) found.add(target);
    sources[relative(root, path)] = text;
    imports.set(
      relative(root, path),
      targets.map((target) => relative(root, target)),
    );
  }
  return { rootFiles: rootNames.map((path) => relative(root, path)), sources, imports };
}

function resourcesOf(path: string, text: string): string[] {
  if (!text.includes('@Component')) return [];
  return decoratorCalls(parse(path, text), ['Component'])
    .flatMap((call) => fieldsNamed(call, 'templateUrl', 'styleUrl', 'styleUrls'))
    .flatMap(({ initializer }) => findAll(initializer, ts.isStringLiteralLike))
    .map((literal) => literal.text);
}
