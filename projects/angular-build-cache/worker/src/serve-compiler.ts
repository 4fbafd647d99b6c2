import { type Backend, messageOf, ProjectFiles } from 'angular-build-cache/internal';
import type { Compiler, Toolchain } from 'angular-build-cache/ngtsc';
import { BundledDisk, ROOT } from './bundled-disk';
import { hash } from './hash';
import type { FromWorker, ToWorker } from './protocol';

const send = (message: FromWorker): void => postMessage(message);

/**
 * Answers the page's messages. The compiler comes as an argument, so that the page can import this
 * entry point without it.
 */
export function serveCompiler(
  CompilerClass: typeof Compiler,
  loadSass: Toolchain['loadSass'],
): void {
  provideProcess();
  const libraryDirectory = `${ROOT}/node_modules/typescript/lib`;
  // Both outlive a build: their parsed typings are what makes the next edit fast.
  const compiler = new CompilerClass({ hash, libraryDirectory, loadSass });
  let files: ProjectFiles;
  let build: { backend: Backend; controller: AbortController };

  addEventListener('message', ({ data: message }: MessageEvent<ToWorker>) => {
    switch (message.type) {
      case 'typings': {
        const texts = JSON.parse(new TextDecoder().decode(message.json)) as Record<string, string>;
        files = new ProjectFiles(new BundledDisk(message.hashes, texts), hash);
        break;
      }
      case 'open': {
        const controller = new AbortController();
        // The page has checked the sizes.
        files.update(message.modules, Infinity);
        const backend = compiler.open({
          project: message.project,
          files,
          signal: controller.signal,
          report: (event) => send({ type: 'event', event }),
        });
        build = { backend, controller };
        break;
      }
      case 'call':
        void answer(build.backend, message);
        break;
      case 'abort':
        build.controller.abort();
    }
  });
  void holdLock().then((lock) => send({ type: 'ready', lock }));
}

async function answer(
  backend: Backend,
  { id, method, argument }: Extract<ToWorker, { type: 'call' }>,
): Promise<void> {
  try {
    send({ type: 'answer', id, value: await backend[method](argument as never) });
  } catch (error) {
    // A cloned error would lose its name, by which the planner knows to build the program whole.
    const name = error instanceof Error ? error.name : 'Error';
    send({ type: 'failure', id, name, message: messageOf(error) });
  }
}

/** No event tells a page that its worker was killed, but the worker's locks are released. */
function holdLock(): Promise<string | undefined> {
  return new Promise<string>((resolve, reject) => {
    const name = `angular-build-cache ${crypto.randomUUID()}`;
    navigator.locks.request(name, () => new Promise(() => resolve(name))).catch(reject);
    // There are no locks over plain HTTP, or where storage is forbidden.
  }).catch(() => undefined);
}

/** The little of Node's `process` that Angular's compiler uses: for paths, and to time itself. */
function provideProcess(): void {
  const process = {
    env: {},
    cwd: () => ROOT,
    hrtime: () => [0, 0],
    memoryUsage: () => ({ heapUsed: 0 }),
  };
  Object.assign(globalThis, { process });
}
