// The thread in which the cache plans and compiles for one compilation of the Angular CLI.
import { type BirpcReturn, createBirpc } from 'birpc';
import { workerData } from 'node:worker_threads';
import { importTypeScriptByRequire } from '../../compiler/typescript-import';
import { nodePlatform } from '../../compiler/angular-compiler';
import { loadCompiler } from '../../compiler/peers';
import { AngularBuild } from '../cli-internals';
import type { CliSide, CompileJob, CompilerSide, ThreadData } from '../protocol';
import { Session, type SessionHost } from './session';

const MAX_WAIT_MILLISECONDS = 5000;

const { directory, hasServer, port, closed } = workerData as ThreadData;
const markClosed = (): void => void (Atomics.store(closed, 0, 1), Atomics.notify(closed, 0));
process.on('exit', markClosed);

/** The first job tells where the workspace is. Sass may ask before that, and waits a little. */
let session: Session | undefined;
let begin: (session: Session | undefined) => void;
const begun = new Promise<Session | undefined>((resolve) => (begin = resolve));
setTimeout(() => begin(undefined), MAX_WAIT_MILLISECONDS);

const cli: BirpcReturn<CliSide, CompilerSide> = createBirpc<CliSide, CompilerSide>(
  {
    compile(job) {
      try {
        session ??= openSession(job);
      } finally {
        begin(session);
      }
      return session.compile(job);
    },
    mend: (job) => session!.mend(job),
    find: async (stage, input, lookup) =>
      (session ?? (await begun))?.stages.find(stage, input, (name) => cli.stateOf(lookup, name)),
    store: (...args) => session?.stages.store(...args),
    warmUp: () => session?.warmUp(),
    async close() {
      begin(undefined);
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
    hasServer,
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
