import { CannotSlice, type OutputFile } from 'angular-build-cache/internal';
import { collectInto } from '../outputs';
import type { EmitSource, Emitter } from './compiler-target';

/** Has TypeScript write a module's files, with no transformers but Angular's. */
export const plainEmitter = ({ root, program }: EmitSource): Emitter => ({
  transpiles: true,
  emits: (_, isExternal) => !isExternal,
  inputsOf: () => ({ texts: [], workers: [] }),
  emit(file, angular) {
    const files: OutputFile[] = [];
    const { diagnostics } = program.emit(file, collectInto(files, root), undefined, false, angular);
    if (diagnostics.length > 0) throw new CannotSlice('it has errors that show only on emit');
    return files;
  },
});
