// A running `ng serve`, timed by what it prints.
import { spawn } from 'node:child_process';
import { dirname } from 'node:path';
import { once } from 'node:events';

/**
 * @typedef {object} DevServer
 * @property {(pattern: RegExp) => Promise<void>} prints Resolves when it next prints a match.
 * @property {() => Promise<unknown>} stop
 */

/** @type {(ng: string[], cwd: string) => DevServer} */
export function startDevServer(ng, cwd) {
  const child = spawn(process.execPath, [...ng, 'serve', '--host=127.0.0.1', '--port=0'], {
    cwd,
    env: { ...process.env, CI: '', NO_COLOR: '1', TMPDIR: dirname(cwd) },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  return {
    prints: (pattern) =>
      new Promise((resolve, reject) => {
        let said = '';
        child.stdout.on('data', (text) => {
          said += text;
          if (pattern.test(said)) resolve();
          else if (/generation failed|not cached/.test(said)) reject(new Error(said));
        });
        void ended.then(() => reject(new Error(`ng serve has ended:\n${said}`)));
      }),
    stop: () => (child.kill(), ended),
  };
}
