// The thread in which the cache plans and compiles for one compilation of the Angular CLI.
import { type BirpcReturn, createBirpc } from 'birpc';
import { workerData } from 'node:worker_threads';
import { importTypeScriptByRequire } from '../../compiler/typescript-import';
import { nodePlatform } from '../../compiler/angular-compiler';
import { loadCompiler } from '../../compiler/peers';
import { AngularBuild } from '../internals/angular-build';
import type { CliSide, CompileJob, CompilerSide, ThreadData } from '../protocol';
import { Session, type SessionHost } from './session';

const { directory, port, closed } = workerData as ThreadData;
const markClosed = (): void => void (Atomics.store(closed, 0, 1), Atomics.notify(closed, 0));
process.on('exit', markClosed);

/** The first job tells where the workspace is. */
let session: Session | undefined;

const cli: BirpcReturn<CliSide, CompilerSide> = createBirpc<CliSide, CompilerSide>(
  {
    compile: (job) => (session ??= openSession(job)).compile(job),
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

function openSession(firstJob: CompileJob): Session {
  const build = new AngularBuild(directory);
  const host: SessionHost = {
    build,
    cli,
    env: process.env,
    platformOf: (root, disk) => nodePlatform(root, disk, () => build.compilerTools()),
    loadCompiler() {
      importTypeScriptByRequire();
      return loadCompiler();
    },
  };
  return new Session(host, firstJob);
}
