import { Compiler } from 'angular-build-cache/ngtsc';
import { nodePlatform } from '../../node/src/compiler/angular-compiler';
import { AngularBuild } from '../../node/src/ng/internals/angular-build';
import { Session, type SessionHost } from '../../node/src/ng/thread/session';
import { nodeCodec } from '../../node/src/codec';
import { CLI_DIRECTORY } from './own-compilation';

const build = new AngularBuild(CLI_DIRECTORY);
let compiler: Compiler | undefined;

/** What runs in the compiler's thread under `ng`, except that sessions share parsed typings. */
function warmSession(host: Pick<SessionHost, 'cli' | 'env'>, root: string): Session {
  const tools = { hash: nodeCodec.hash, loadSass: () => undefined };
  compiler ??= new Compiler({ ...tools, cli: build.compilerTools() });
  const platformOf: SessionHost['platformOf'] = (_, disk) => ({
    ...nodePlatform(root, disk),
    open: async (task) => compiler!.open(task),
  });
  return new Session({ ...host, build, platformOf, loadCompiler: async () => undefined }, root);
}

export const cliApi = { build, warmSession };
