// The thread in which the cache plans and compiles for one compilation of the Angular CLI.
import { type BirpcReturn, createBirpc } from 'birpc';
import nodeModule from 'node:module';
import { workerData } from 'node:worker_threads';
import { dirname, resolve } from 'pathe';
import { codeCacheOf } from '../../compiler/code-cache';
import { preloadTypeScript } from '../../compiler/typescript-import';
import { nodePlatform } from '../../compiler/angular-compiler';
import { optimizeLater } from '../../compiler/optimizer-budget';
import { loadCompiler } from '../../compiler/peers';
import { workspaceOf } from '../../files/workspace';
import { AngularBuild } from '../internals/angular-build';
import type { CliSide, CompilerSide, ThreadData } from '../protocol';
import { Session, type SessionHost } from './session';

const { directory, command, port, closed } = workerData as ThreadData;
const markClosed = (): void => void (Atomics.store(closed, 0, 1), Atomics.notify(closed, 0));
process.on('exit', markClosed);

// From Node 22 on, this spares compiling Angular's compiler anew. Each thread has to ask for it.
(nodeModule as { enableCompileCache?(): void }).enableCompileCache?.();

const codeCache = codeCacheOf(process.env);
let session: Session | undefined;

const cli: BirpcReturn<CliSide, CompilerSide> = createBirpc<CliSide, CompilerSide>(
  {
    async compile(job) {
      const compiled = await sessionFor(job.tsconfig).compile(job);
      // After the answer, so that the CLI bundles meanwhile.
      if (compiled.result.checked.length > 0) setImmediate(() => codeCache?.save());
      return compiled;
    },
    readConfiguration: (tsconfig) => sessionFor(tsconfig).readConfiguration({ tsconfig }),
    mend: (job) => session!.mend(job),
    warmUp: () => session?.warmUp(),
    async close() {
      await session?.close().finally(markClosed);
      markClosed();
    },
  },
  {
    post: (message) => port.postMessage(message),
    on: (listener) => void port.on('message', listener),
    timeout: -1,
  },
);

try {
  if (command) {
    optimizeLater();
    session = openSession(workspaceOf('.'));
    session.beginAhead(command);
  }
} catch {
  // The first job meets the same fault, and reports it.
}

function sessionFor(tsconfig: string): Session {
  const root = workspaceOf(dirname(resolve(tsconfig)));
  if (session?.root === root) return session;
  session?.close().catch(() => undefined);
  return (session = openSession(root));
}

function openSession(root: string): Session {
  const build = new AngularBuild(directory);
  const host: SessionHost = {
    build,
    cli,
    env: process.env,
    platformOf: (root, disk) =>
      nodePlatform(root, disk, () => ({
        cli: build.compilerTools(),
        compileFunction: codeCache?.compileFunction,
      })),
    loadCompiler: () => preloadTypeScript(codeCache).then(loadCompiler),
  };
  return new Session(host, root);
}
