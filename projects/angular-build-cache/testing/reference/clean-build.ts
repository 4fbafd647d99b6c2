import { formatDiagnostics, performCompilation } from '@angular/compiler-cli';
import type { BuildResult, Tsconfig } from 'angular-build-cache';
import { posix } from 'node:path';
import { isDeepStrictEqual, stripVTControlCharacters } from 'node:util';
import ts from 'typescript';
import { sortUnionsInDeclarations, sortUnionsInMessage } from './union-order';

export type Sources = Readonly<Record<string, string>>;

export interface CleanBuild {
  ok: boolean;
  outputs: Record<string, string>;
  /** As `ngc` prints them. */
  diagnostics: string[];
}

export const STRICT = {
  compilerOptions: {
    strict: true,
    target: 'ES2022',
    module: 'preserve',
    experimentalDecorators: true,
    importHelpers: true,
    isolatedModules: true,
    skipLibCheck: true,
    types: [],
  },
  angularCompilerOptions: { strictTemplates: true },
};

export const toModules = (sources: Sources) =>
  Object.entries(sources).map(([path, source]) => ({ path, source }));

export const rootFilesOf = (sources: Sources, { files }: Tsconfig): readonly string[] =>
  files ??
  Object.keys(sources)
    .filter((path) => path.endsWith('.ts') && !path.includes('node_modules/'))
    .sort();

const typings = new Map<string, ts.SourceFile | undefined>();

/** What `ngc` makes of `sources` if they lay in the empty folder `root`. It shares no code with the library. */
export function cleanBuild(
  root: string,
  sources: Sources,
  tsconfig: Tsconfig = STRICT,
): CleanBuild {
  const options = {
    ...ts.convertCompilerOptionsFromJson(tsconfig.compilerOptions, root).options,
    ...tsconfig.angularCompilerOptions,
    pathsBasePath: root,
  };
  const texts = new Map(
    Object.entries(sources).map(([path, text]) => [posix.join(root, path), text]),
  );
  const childrenOf = (folder: string) =>
    folder.startsWith(root)
      ? [...texts.keys()]
          .filter((path) => path.startsWith(`${folder.replace(/\/$/, '')}/`))
          .map((path) => posix.relative(folder, path).split('/'))
      : [];
  const manifests = ts.createModuleResolutionCache(root, (path) => path);
  const outputs: Record<string, string> = {};
  const disk = ts.createCompilerHost(options);
  const host: ts.CompilerHost = {
    ...disk,
    getCurrentDirectory: () => root,
    getModuleResolutionCache: () => manifests,
    fileExists: (path) => texts.has(path) || disk.fileExists(path),
    directoryExists: (path) => childrenOf(path).length > 0 || disk.directoryExists!(path),
    getDirectories: (path) => [
      ...new Set(childrenOf(path).flatMap((parts) => (parts.length > 1 ? parts[0] : []))),
      ...disk.getDirectories!(path),
    ],
    readFile: (path) => texts.get(path)?.replace(/^\uFEFF/, '') ?? disk.readFile(path),
    writeFile: (path, text, mark) =>
      (outputs[posix.relative(root, path)] = (mark ? '\uFEFF' : '') + text),
    getSourceFile(path, how) {
      if (texts.has(path)) return ts.createSourceFile(path, host.readFile(path)!, how, true);
      // What a link leads to changes from step to step.
      if (path.startsWith(`${root}/`)) return disk.getSourceFile(path, how);
      if (!typings.has(path)) typings.set(path, disk.getSourceFile(path, how));
      return typings.get(path);
    },
  };
  const rootNames = rootFilesOf(sources, tsconfig).map((path) => posix.join(root, path));
  const { diagnostics } = performCompilation({ rootNames, options, host });

  const ok = diagnostics.every(({ category }) => category !== ts.DiagnosticCategory.Error);
  const format = { ...host, getNewLine: () => '\n' };
  return {
    ok,
    outputs: ok ? outputs : {},
    diagnostics: diagnostics.map((it) => stripVTControlCharacters(formatDiagnostics([it], format))),
  };
}

/** How a result differs from a clean build, in words; empty if at most the order of unions does. */
export function differences(result: BuildResult, clean: CleanBuild): string[] {
  const [actual, expected] = [printed(result), clean.diagnostics.join('')];
  const isSame = (path: string) => {
    const [one, other] = [result.outputs[path], clean.outputs[path]];
    if (one === other) return true;
    if (one === undefined || other === undefined || !/\.d\.[cm]?ts$/.test(path)) return false;
    return sortUnionsInDeclarations(one) === sortUnionsInDeclarations(other);
  };
  return [
    ...(actual === expected || sortUnionsInMessage(actual) === sortUnionsInMessage(expected)
      ? []
      : [`diagnostics:\n${actual}\nbut a clean build has:\n${expected}`]),
    ...(result.ok === clean.ok ? [] : [`ok is ${result.ok}`]),
    ...Object.keys({ ...result.outputs, ...clean.outputs })
      .filter((path) => !isSame(path))
      .map(
        (path) =>
          `the output ${path} ${firstDifference(result.outputs[path], clean.outputs[path])}`,
      ),
  ];
}

/** Whether a result equals a clean build to the letter, the order of unions included. */
export const isIdentical = (result: BuildResult, clean: CleanBuild): boolean =>
  printed(result) === clean.diagnostics.join('') &&
  isDeepStrictEqual(Object.entries(result.outputs).sort(), Object.entries(clean.outputs).sort());

const printed = ({ diagnostics }: BuildResult) => diagnostics.map((it) => it.formatted).join('');

function firstDifference(actual: string | undefined, expected: string | undefined): string {
  if (actual === undefined) return 'is missing';
  if (expected === undefined) return 'is not in a clean build';
  let index = 0;
  while (actual[index] === expected[index]) index++;
  const around = (text: string) => JSON.stringify(text.slice(Math.max(0, index - 40), index + 60));
  return `has ${around(actual)} for ${around(expected)}`;
}
