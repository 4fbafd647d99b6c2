import {
  CannotSlice,
  type CliOptions,
  type EsbuildMessage,
  relativePath,
  separatorOf,
} from 'angular-build-cache/internal';
import { dirname, join, resolve } from 'pathe';
import ts from 'typescript';
import { analyseAsTheCliDoes } from '../internals/cli-analysis';
import type { CliTools } from '../toolchain';
import { CliEmitter } from './cli-emitter';
import type { CompilerTarget } from './compiler-target';
import { plainEmitter } from './plain-emitter';

export function cliTarget(root: string, options: CliOptions, tools: CliTools): CompilerTarget {
  const { routesFrom, fileReplacements, isLibrary = false } = options;
  return {
    basePath: resolve(root, routesFrom ?? '.'),
    replacements: new Map(
      Object.entries(fileReplacements).map(([from, to]) => [
        resolve(root, from),
        resolve(root, to),
      ]),
    ),
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    untrackedOptions: [],
    reportsGlobalErrors: true,
    listsDirectiveApis: isLibrary,
    checksInOrder: isLibrary,
    findResource(module, url, files) {
      // The CLI joins the two by the rules of its system, where only Windows follows a backslash.
      if (url.includes('\\')) {
        files.dependOn('separator');
        if (separatorOf(root) === '/') return null;
      }
      const path = join(dirname(module), url);
      return files.kindOf(path) === 'file' && !/\.(tsx|[cm]?ts)$/i.test(path) ? path : null;
    },
    describe(diagnostic) {
      // When the CLI reports such an error depends on how far its own checker has got.
      if (!diagnostic.file) throw new CannotSlice('it has an error that belongs to no file');
      return JSON.stringify(withRelativeLocations(tools.messageFor(diagnostic), root));
    },
    hookAnalysis: analyseAsTheCliDoes,
    hotCandidates: tools.hotCandidates,
    createEmitter: (source) =>
      isLibrary ? plainEmitter(source) : new CliEmitter(source, tools, routesFrom !== undefined),
  };
}

const withRelativeLocations = (
  { text, location, notes }: EsbuildMessage,
  root: string,
): EsbuildMessage => ({
  text,
  location: location && { ...location, file: relativePath(root, location.file) },
  notes: notes?.map((note) => withRelativeLocations(note, root)),
});
