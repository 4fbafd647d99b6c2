// Clocks, folders and processes for the benchmark.
/** @import { Run, Sources } from './types' */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { TSCONFIG } from './apps/tsconfig.mjs';

/** @type {(work: () => unknown) => Promise<number>} */
export async function millisecondsOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** @type {(values: number[]) => number} */
export const medianOf = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/**
 * The median of what `measure(0)`, `measure(1)` and so on give.
 * @type {(runs: number, measure: (run: number) => Promise<number>) => Promise<number>}
 */
export async function median(runs, measure) {
  const values = [];
  for (let run = 0; run < runs; run++) values.push(await measure(run));
  return medianOf(values);
}

/** @type {string[]} */
const folders = [];
process.on('exit', () => folders.forEach((top) => rmSync(top, { recursive: true, force: true })));

/**
 * A project on disk, from which the workspace's packages resolve. It goes when the process ends.
 * @type {(sources: Sources) => string}
 */
export function projectFolder(sources) {
  const top = mkdtempSync(join(tmpdir(), 'build-cache-bench-'));
  folders.push(top);
  symlinkSync(resolve('node_modules'), join(top, 'node_modules'), 'junction');
  const root = join(top, 'app');
  writeSources(root, { ...sources, 'tsconfig.json': JSON.stringify(TSCONFIG) });
  return root;
}

/**
 * Writes the files that differ from `before`.
 * @type {(root: string, sources: Sources, before?: Sources) => void}
 */
export function writeSources(root, sources, before = {}) {
  for (const [path, source] of Object.entries(sources)) {
    if (source === before[path]) continue;
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), source);
  }
}

/** @type {(folder: string) => Sources} */
export const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [relative(folder, path), readFileSync(path, 'utf8')]),
  );

/** Has a process say its peak memory as it ends. Threads inherit the flag, and must keep quiet. */
const REPORT_PEAK = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
if (isMainThread) process.on('exit', () => console.log(process.resourceUsage().maxRSS))`;

/**
 * Runs Node to its end, which must be a success.
 * @type {(args: (string | number)[], cwd?: string, env?: NodeJS.ProcessEnv, stderr?: 'inherit' | 'ignore') => Promise<Run>}
 */
export async function runNode(args, cwd, env, stderr = 'inherit') {
  const start = performance.now();
  const child = spawn(process.execPath, ['--import', REPORT_PEAK, ...args.map(String)], {
    cwd,
    // Bytecode is cached among the temporary files, and no checkout may warm that for another.
    env: { ...process.env, ...(cwd && { TMPDIR: dirname(cwd) }), ...env },
    stdio: ['ignore', 'pipe', stderr],
  });
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, 'close')]);
  const milliseconds = performance.now() - start;
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${output}`);
  const lines = output.trim().split('\n');
  return { milliseconds, megabytes: (Number(lines.pop()) * 1024) / 1e6, output: lines.join('\n') };
}
