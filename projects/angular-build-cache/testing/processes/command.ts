import { join } from 'node:path';
import { main } from '../../node/src/command/main';

interface Surroundings {
  isTTY?: boolean;
  env?: Record<string, string>;
}

/** What `work` prints, on a pipe or on a terminal. */
export async function capture<T>(work: () => T, { isTTY = false, env }: Surroundings = {}) {
  const printed = { stdout: '', stderr: '' };
  const plain = { NO_COLOR: '', FORCE_COLOR: '', TERM: 'xterm' };
  jest.replaceProperty(process, 'env', { ...process.env, ...plain, ...env });
  const streams = (['stdout', 'stderr'] as const).map((name) => {
    const stream = process[name];
    jest.spyOn(stream, 'write').mockImplementation((text) => !!(printed[name] += text));
    return { stream, wasTTY: stream.isTTY };
  });
  for (const { stream } of streams) stream.isTTY = isTTY;
  try {
    const status = await work();
    return { status, ...printed };
  } finally {
    for (const { stream, wasTTY } of streams) stream.isTTY = wasTTY;
    jest.restoreAllMocks();
  }
}

/** Runs the command in this process, which spares loading the compiler for each run. */
export const command = (args: string[], surroundings?: Surroundings, codeVersion = 'sources') =>
  capture(() => main(args, { version: '1.2.3', codeVersion }), surroundings);

/** The cache folder of a scratch project, outside its sources. */
export const cacheOf = (root: string) => join(root, '../cache');

export const buildCommand = (root: string, ...flags: string[]) =>
  command(['build', '-p', root, '--cache-dir', cacheOf(root), ...flags]);
