import { CannotSlice, type OutputFile } from 'angular-build-cache/internal';
import { collectInto } from '../outputs';
import type { CompilerTarget } from './compiler-target';

export const ngcTarget = (root: string): CompilerTarget => ({
  basePath: root,
  replacements: new Map(),
  // It may put absolute paths into an output.
  untrackedOptions: ['_enableHmr'],
  reportsGlobalErrors: false,
  listsDirectiveApis: true,
  createEmitter: ({ program }) => ({
    transpiles: true,
    emits: (_, isExternal) => !isExternal,
    inputsOf: () => ({ texts: [], workers: [] }),
    emit(file, angular) {
      const files: OutputFile[] = [];
      const { diagnostics } = program.emit(
        file,
        collectInto(files, root),
        undefined,
        false,
        angular,
      );
      if (diagnostics.length > 0) throw new CannotSlice('it has errors that show only on emit');
      return files;
    },
  }),
});
