import { formatDiagnostics } from '@angular/compiler-cli';
import type { PackagerOptions } from 'angular-build-cache/internal';
import { dirname, resolve } from 'pathe';
import ts from 'typescript';
import { analyseAsTheCliDoes } from '../internals/cli-analysis';
import type { CompilerTarget } from './compiler-target';
import { plainEmitter } from './plain-emitter';

export function packagerTarget(root: string, { entryPoint }: PackagerOptions): CompilerTarget {
  const [rootDir, outDir, declarationDir, flatModule] = [
    entryPoint.rootDir,
    entryPoint.outDir,
    entryPoint.declarationDir,
    entryPoint.flatModule,
  ].map((it) => resolve(root, it));
  return {
    basePath: rootDir,
    options: { rootDir, outDir, declarationDir },
    replacements: new Map(),
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    untrackedOptions: ['_enableHmr', 'mapRoot', 'emitBOM', 'generateDeepReexports'],
    reportsGlobalErrors: true,
    listsDirectiveApis: true,
    checksInOrder: true,
    // It finds every resource, and fails as it reads one that is not there.
    findResource(module, url, files) {
      const path = resolve(dirname(module), url);
      return files.kindOf(path) === 'file' || !/(html?|svg)$/.test(path) ? path : null;
    },
    describe: (diagnostic) =>
      formatDiagnostics([diagnostic], {
        getCurrentDirectory: () => root,
        getCanonicalFileName: (path) => path,
        getNewLine: () => '\n',
      }),
    hookAnalysis: analyseAsTheCliDoes,
    createEmitter(source) {
      const emitter = plainEmitter(source);
      return {
        ...emitter,
        emit(file, ...rest) {
          // As on the file that Angular makes up for a flat module.
          if (file.fileName === flatModule) file.moduleName = entryPoint.moduleId;
          return emitter.emit(file, ...rest);
        },
      };
    },
  };
}
