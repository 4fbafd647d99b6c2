import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Terminal } from '../command/terminal';
import { packageDirectory } from '../compiler/peers';
import { startThreadAhead } from './compiler-thread';
import { hookAngularBuild } from './hook';
import { currentMode } from './mode';
import { failIfRequired, hasCachedBuild } from './requirement';
import { say } from './say';

const BUILDING_COMMANDS = ['build', 'b', 'serve', 's', 'dev', 'test', 't', 'run'];

/**
 * `angular-build-cache ng`. The CLI runs in this very process, so its prompts, colours, signals and
 * exit code need no passing on.
 */
export function runNg(args: readonly string[]): void {
  const require = createRequire(join(process.cwd(), 'package.json'));
  const directory = packageDirectory('@angular/cli', require);
  if (!directory) {
    const problem = `the Angular CLI is not installed for ${process.cwd()}. Run this in a workspace that has @angular/cli.`;
    new Terminal().complain(`angular-build-cache: ${problem}`, 'red');
    process.exitCode = 2;
    return;
  }
  const script = join(directory, 'bin/ng.js');
  process.argv = [process.argv[0], script, ...args];
  const mode = currentMode();
  if (mode !== 'off') startCache(args, require);
  if (mode === 'required' && isBuild(args)) process.on('exit', expectCachedBuild);
  require(script);
}

function startCache(args: readonly string[], require: NodeJS.Require): void {
  hookAngularBuild();
  const builder = packageDirectory('@angular/build', require);
  // The CLI takes most of a second to get to its compilation.
  if (builder && BUILDING_COMMANDS.includes(args[0])) startThreadAhead(builder, args);
}

const isBuild = (args: readonly string[]): boolean =>
  ['build', 'b'].includes(args[0]) && !args.some((it) => /^--(json-)?help$/.test(it));

/** Some builders never come to the hook, such as those on webpack. */
function expectCachedBuild(): void {
  if (process.exitCode || hasCachedBuild()) return;
  say('not cached: this builder does not compile through the cache');
  failIfRequired(say);
}
