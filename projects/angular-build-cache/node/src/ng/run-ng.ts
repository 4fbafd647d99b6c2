import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Terminal } from '../command/terminal';
import { packageDirectory } from '../compiler/peers';
import { startThreadAhead } from './compiler-thread';
import { hookAngularBuild } from './hook';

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
  hookAngularBuild();
  const builder = packageDirectory('@angular/build', require);
  // The CLI takes most of a second to get to its compilation.
  if (builder && BUILDING_COMMANDS.includes(args[0])) startThreadAhead(builder, args);
  require(script);
}
