import ts from 'typescript';

/** Packages under `/node_modules`. */
export interface Packages {
  isFile(path: string): boolean;
  textOf(path: string): string | undefined;
}

/**
 * Reads each file that TypeScript would for a program which imports all the specifiers. Returns
 * those specifiers that have typings.
 */
export function readTypings(packages: Packages, specifiers: readonly string[]): string[] {
  const options: ts.CompilerOptions = {
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    noLib: true,
    types: [],
  };
  const host = hostOver(packages);
  const typings = new Map<string, string>();
  for (const specifier of specifiers) {
    const found = ts.resolveModuleName(specifier, '/index.ts', options, host).resolvedModule;
    if (found?.extension.endsWith('ts')) typings.set(specifier, found.resolvedFileName);
  }
  ts.createProgram([...typings.values()], options, host);
  return [...typings.keys()];
}

function hostOver(packages: Packages): ts.CompilerHost {
  return {
    fileExists: (path) => packages.isFile(path),
    readFile: (path) => packages.textOf(path),
    getSourceFile(path, how) {
      const text = packages.textOf(path);
      return text === undefined ? undefined : ts.createSourceFile(path, text, how);
    },
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    getCurrentDirectory: () => '/',
    getDefaultLibFileName: () => 'lib.d.ts',
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\n',
    writeFile: () => undefined,
  };
}
