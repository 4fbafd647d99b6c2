import { type ChildProcess, spawn } from 'node:child_process';
import { resolve } from 'node:path';

export const BIN = resolve('dist/angular-build-cache/bin/angular-build-cache.mjs');

/** Flags for Node that make it name, as it exits, each compiler package that it has loaded. */
export const REPORT_COMPILERS = ['--require', require.resolve('./report-compilers.cjs')];

const running = new Set<ChildProcess>();
afterEach(() => running.forEach((child) => child.kill('SIGKILL')));

/** Starts a process that does not outlive the test. */
export function start(program: string, args: string[], cwd: string, env = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, FORCE_COLOR: '0', ...env } });
  running.add(child);
  const printed = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (printed.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (printed.stderr += text));
  const ended = new Promise<typeof printed & { status: number | string | null }>((done, fail) =>
    child.on('error', fail).on('close', (code, signal) => {
      running.delete(child);
      done({ status: code ?? signal, ...printed });
    }),
  );
  return { child, printed, ended };
}

export const startNode = (args: string[], cwd: string, env = {}) =>
  start(process.execPath, args, cwd, env);
