import type { Backend } from 'angular-build-cache/internal';

/**
 * Has a backend tell of the modules whose code is likely to change, as soon as it is asked for them.
 * One that is only checked again seldom comes out different.
 */
export function tellingOfEdits(
  backend: Backend,
  tell: (paths: readonly string[]) => void,
): Backend {
  const [outline, analyse, emit] = [
    backend.outline.bind(backend),
    backend.analyse.bind(backend),
    backend.emit.bind(backend),
  ];
  const telling: Partial<Backend> = {
    outline: (paths) => (tell(paths), outline(paths)),
    analyse: (slice) => (tell(slice.modules), analyse(slice)),
    emit: (slice) => (tell(slice.modules), emit(slice)),
  };
  return Object.assign(backend, telling);
}
