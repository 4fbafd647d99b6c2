// npm's `prepare` step, which builds the library when it is installed from a git URL.
import { execFileSync } from 'node:child_process';

// npm also runs it after `npm ci` in a checkout, which must work whatever state the sources are in.
const { npm_command: command, npm_config_local_prefix: project } = process.env;
if (command !== 'ci' || project !== process.cwd()) {
  execFileSync(process.execPath, ['tools/build-library.mjs', '--if-stale'], { stdio: 'inherit' });
}
