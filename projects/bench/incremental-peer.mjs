// Angular's own incremental mode, at its fastest: it emits what changed, and checks nothing.
/** @import { CompilerHost } from '@angular/compiler-cli' */
/** @import { Sources } from './types' */
import { NgtscProgram } from '@angular/compiler-cli';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { TSCONFIG } from './apps/tsconfig.mjs';

/**
 * Returns `build(sources)`, for sources that lie over those in `root` and have the same paths. That
 * returns the number of files emitted.
 * @type {(root: string) => (sources: Sources) => number}
 */
export function incrementalPeer(root) {
  const options = {
    ...ts.convertCompilerOptionsFromJson(TSCONFIG.compilerOptions, root).options,
    ...TSCONFIG.angularCompilerOptions,
  };
  const disk = ts.createCompilerHost(options);
  const resolutions = ts.createModuleResolutionCache(root, (path) => path);
  /** @type {Map<string, ts.SourceFile>} */
  const parsed = new Map();
  /** @type {{ sources: Sources, program?: NgtscProgram }} */
  let last = { sources: {} };

  return (sources) => {
    const changed = Object.keys(sources)
      .filter((path) => sources[path] !== last.sources[path])
      .map((path) => join(root, path));
    for (const path of changed) parsed.delete(path);
    /** @type {(path: string) => string | undefined} */
    const readFile = (path) => sources[relative(root, path)] ?? disk.readFile(path);
    let written = 0;
    /** @type {CompilerHost} */
    const host = {
      ...disk,
      readFile,
      readResource: (path) => readFile(path) ?? '',
      writeFile: () => written++,
      getCurrentDirectory: () => root,
      getModuleResolutionCache: () => resolutions,
      getModifiedResourceFiles: () => new Set(changed.filter((path) => !path.endsWith('.ts'))),
      getSourceFile(path, how) {
        const text = parsed.has(path) ? undefined : readFile(path);
        if (text !== undefined) parsed.set(path, ts.createSourceFile(path, text, how, true));
        return parsed.get(path);
      },
    };
    const rootFiles = Object.keys(sources)
      .filter((path) => path.endsWith('.ts'))
      .map((path) => join(root, path));
    const program = new NgtscProgram(rootFiles, options, host, last.program);
    program.emit();
    // Left to itself, the compiler passes on what it knows only when it checks templates.
    const { compiler } = program;
    compiler.incrementalStrategy.setIncrementalState(
      compiler.incrementalCompilation.state,
      program.getTsProgram(),
    );
    last = { sources, program };
    return written;
  };
}
